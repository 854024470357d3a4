def test_asm_finds_the_flags_and_disasm_reads_its_output(tinypane, folder):
    path = folder({"root.vis": "CATCH ab paid 1; HALT", "pp.csv": "flag,paid,8", "other.csv": "flag,paid,9"})
    binary = path / "out.bin"
    assert tinypane("asm", path / "root.vis", "-o", binary) == (0, "", "")
    assert binary.read_bytes() == bytes.fromhex("0001 026162 0108 01 0007")
    assert tinypane("asm", path / "root.vis", "-o", binary, "--flags", path / "other.csv")[0] == 0
    assert tinypane("disasm", binary) == (0, "CATCH ab 9 1\nHALT\n", "")


def test_asm_warns_where_its_bytes_differ_from_upstream(tinypane, folder):
    path = folder({"root.vis": "UP 00 home; UP 0 back"})
    status, _, errors = tinypane("asm", path / "root.vis", "-o", path / "root.bin")
    assert (status, errors.count("warning")) == (0, 1)
    assert "root.vis:1:1: warning: the selector 00 stays as written" in errors


def test_asm_writes_nothing_for_a_faulty_source(tinypane, folder):
    path = folder({"root.fst": "MOUT 1 a; MOUT 1 b; HLAT"})
    status, _, errors = tinypane("asm", path / "root.fst", "-o", path / "root.bin")
    assert (status, errors.count(": error: ")) == (1, 2)
    assert not (path / "root.bin").exists()
