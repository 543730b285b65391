import pytest

from processing.errors import DataError
from processing.text_file import parsed_toml, read_text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
def test_text_reads_alike_however_it_was_saved(tmp_path, encoding, ending):
    (tmp_path / "file").write_bytes(f"é{ending}œ".encode(encoding))
    assert read_text(tmp_path / "file") == "é\nœ"


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16-le"])
def test_an_encoding_without_a_mark_is_not_guessed(tmp_path, encoding):
    (tmp_path / "file").write_bytes("a = 'é'".encode(encoding))
    with pytest.raises(DataError, match="Save it as UTF-8"):
        read_text(tmp_path / "file")


def test_a_no_break_space_may_stand_for_a_space_and_stays_in_a_valid_text():
    assert parsed_toml("a\u00a0=\u202f1") == {"a": 1}
    assert parsed_toml("a = 'oui\u00a0!'") == {"a": "oui\u00a0!"}
