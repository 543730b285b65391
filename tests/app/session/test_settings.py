import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.errors import SessionError
from app.session.settings import LIMITS, Settings, load_settings, save_settings


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("settings") / "settings.toml"


@given(
    st.fixed_dictionaries({key: st.floats(*limits) for key, limits in LIMITS.items()}), st.text()
)
def test_settings_come_back_as_they_were_saved(path, numbers, screen):
    settings = Settings().changed("display.screen", screen)
    for key, number in numbers.items():
        settings = settings.changed(key, number)
    save_settings(settings, path)
    assert load_settings(path) == settings


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_edited_on_windows_reads_the_same(path, encoding):
    path.write_bytes("version = 1\r\n[Speller]\r\npause_s = 4\r\n".encode(encoding))
    assert load_settings(path) == Settings().changed("speller.pause_s", 4.0)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 99", "newer release"),
        ("[speller]\nflash_ms = -3", "speller.flash_ms must be a number from 15 to 1000"),
        ("[speller]\nflsh_ms = 80", "no setting called speller.flsh_ms"),
        ("[matrix]\ncue = 'yellowish'", "must be a colour"),
        ("[speller", "cannot be read"),
    ],
)
def test_a_bad_file_is_explained_and_left_alone(path, text, message):
    path.write_text(text)
    with pytest.raises(SessionError, match=message):
        load_settings(path)
    assert path.read_text() == text


@given(st.integers(0, 600), st.binary(max_size=6))
def test_a_damaged_file_gives_settings_or_a_plain_error(path, at, noise):
    save_settings(Settings(), path)
    whole = path.read_bytes()
    path.write_bytes(whole[:at] + noise + whole[at + len(noise) :])
    try:
        assert isinstance(load_settings(path), Settings)
    except SessionError as error:
        assert "settings.toml" in str(error)
