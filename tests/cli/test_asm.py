import pytest

PROGRAM = '.code\nloadc _cvmScreenWidth loadc 13 text "Grüße"\nhalt\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_source_becomes_a_packet_and_comes_back(tinypane, tmp_path, encoding):
    source, packet, again = tmp_path / "a.cvm", tmp_path / "a.cvmp", tmp_path / "b.cvmp"
    source.write_text(PROGRAM, encoding=encoding, newline="\r\n")
    assert tinypane("asm", source, "-o", packet, "--device", "watch") == (0, "", "")
    assert packet.read_bytes() == b"cvmp\0\0\0\x0e\0\x0e*2*\rf\7" + "Grüße".encode() + b"\0"
    source.write_text(tinypane("disasm", packet)[1], encoding="utf-8")
    assert tinypane("asm", source, "-o", again)[0] == 0
    assert again.read_bytes() == packet.read_bytes()


def test_faults_are_reported_and_write_nothing(tinypane, tmp_path):
    source = tmp_path / "a.cvm"
    source.write_text(PROGRAM, encoding="utf-8")
    status, _, errors = tinypane("asm", source, "-o", tmp_path / "a.cvmp")
    assert (status, errors.splitlines()[0]) == (1, f"{source}:2:7: error: unknown name '_cvmScreenWidth'")
    assert tinypane("asm", source, "-o", source, "--device", "pda")[0] == 2
    assert tinypane("asm", source, "-o", tmp_path / "a.cvmp", "--device", "ussd")[0] == 2
    status, _, errors = tinypane("disasm", source)
    assert (status, "not a packet" in errors) == (1, True)
    assert [(file, file.read_text("utf-8")) for file in tmp_path.iterdir()] == [(source, PROGRAM)]
