import pytest
from hypothesis import given
from hypothesis import strategies as st

from tinypane.source import Source, SourceError, decode_text, printable, read_bytes, read_source

TEXT = "café = 1\n“next”\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    file = tmp_path / "saved"
    file.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_source(file).text == TEXT


@given(st.binary())
def test_any_bytes_give_text_or_an_error(data):
    try:
        assert "\r" not in decode_text(data, "any")
    except SourceError as error:
        assert "UTF-8" in str(error)


def test_a_missing_or_oversized_file_is_named(tmp_path):
    with pytest.raises(SourceError, match=r"gone: error: cannot read it"):
        read_source(tmp_path / "gone")
    (tmp_path / "big").write_bytes(bytes(11))
    with pytest.raises(SourceError, match="limit of 10 bytes"):
        read_bytes(tmp_path / "big", limit=10)


def test_an_error_shows_the_line_and_points_at_the_column():
    error = SourceError("no such name", Source("a.cvm", "halt\n\tload x").at(11), "Declare it.")
    assert str(error).splitlines() == [
        "a.cvm:2:7: error: no such name",
        "     load x",
        "          ^",
        "  Declare it.",
    ]


def test_control_characters_are_spelt_out():
    assert printable("é\x1b[2J\n") == r"é\x1b[2J\n"
