import codecs

import pytest

TEXT = '\\E stack s sp Cell\n\\E s" Cell" single s type-prefix i\nneg ( i1 -- i2 )\ni2 = -i1; /* é */\n'


def written(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def test_the_six_files_go_into_the_current_folder(tinypane, tmp_path, monkeypatch):
    (tmp_path / "sources").mkdir()
    (tmp_path / "sources" / "my.vm.vmg").write_text(TEXT)
    monkeypatch.chdir(tmp_path)
    assert tinypane("vmgen", "sources/my.vm.vmg") == (0, "", "")
    kinds = ["vm", "disasm", "gen", "labels", "profile", "peephole"]
    assert set(written(tmp_path)) == {f"my.vm-{kind}.i" for kind in kinds}


def test_further_outputs_on_request(tinypane, tmp_path):
    (tmp_path / "m.vmg").write_text(TEXT)
    tinypane("vmgen", tmp_path / "m.vmg", "-o", tmp_path / "out", "--also", "python", "--also", "shapes")
    assert written(tmp_path / "out")["m-shapes.i"] == b"SHAPE(neg, 1, 1, 0, 0)\n"
    assert b"('neg', 0, (), 1, 1, (), '')" in written(tmp_path / "out")["m_opcodes.py"]


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + TEXT.encode(),
        TEXT.encode("utf-16"),
        TEXT.replace("\n", "\r\n").rstrip().encode("cp1252"),
    ],
)
def test_a_file_as_people_save_it(tinypane, tmp_path, data):
    for name, content in [("clean", TEXT.encode()), ("saved", data)]:
        (tmp_path / "m.vmg").write_bytes(content)
        tinypane("vmgen", tmp_path / "m.vmg", "-o", tmp_path / name)
    assert written(tmp_path / "saved") == written(tmp_path / "clean")


def test_a_faulty_description_writes_nothing(tinypane, tmp_path):
    (tmp_path / "m.vmg").write_text(TEXT + "\nbad ( x -- )\n")
    status, _, errors = tinypane("vmgen", tmp_path / "m.vmg", "-o", tmp_path)
    assert (status, set(written(tmp_path))) == (1, {"m.vmg"})
    assert "m.vmg:6:7: error: unknown prefix in 'x'\n    bad ( x -- )\n          ^" in errors


def test_the_version(tinypane):
    status, printed, _ = tinypane("vmgen", "-v")
    assert (status, printed.startswith("vmgen (tinypane) ")) == (0, True)
