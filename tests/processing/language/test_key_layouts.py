from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from processing.errors import DataError
from processing.language.composer import Draft, keyboard
from processing.language.layout import layout_text, load_layout
from processing.markers import CLASSIC_MATRIX

FRENCH = layout_text("writing", "fr")


def loaded(folder, text, encoding="utf-8"):
    (folder / "clinic.toml").write_bytes(text.encode(encoding))
    return load_layout(folder / "clinic.toml")


def test_the_classic_layout_is_the_published_matrix():
    assert load_layout("classic", "fr").pages == (tuple(map(tuple, CLASSIC_MATRIX)),)


@pytest.mark.parametrize("language", ["en", "fr"])
def test_help_is_two_selections_away_at_most(language):
    layout = load_layout("writing", language)
    assert "<page:2>" in layout.keys(1)
    assert all("<help>" in layout.keys(page) for page in layout.page_numbers[1:])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_copy_saved_on_windows_is_the_same_layout(tmp_path, encoding):
    copy = loaded(tmp_path, FRENCH.replace("\n", "\r\n"), encoding)
    assert copy == load_layout("writing", "fr")


def test_case_padding_and_bare_digits_do_not_matter(tmp_path):
    text = FRENCH.replace(" = ", "\u00a0= ")
    for clean, typed in [('"É"', '"e\u0301"'), ("<back>", " <Back>"), ('"7"', "7"), ("y:", "Y : ")]:
        text = text.replace(clean, typed)
    assert loaded(tmp_path, text) == load_layout("writing", "fr")


@pytest.mark.parametrize(
    ("clean", "typed", "reason"),
    [
        ("version = 1", "", "version = 1"),
        ("version = 1", "version = 2", "newer"),
        ("version = 1", "version = 1\ncolour = 3", "“colour” is no setting"),
        ('"B", ', "", "row 2 of page 1"),
        ('"B"', '"A"', "key A twice"),
        ('"B"', '"="', "“=” is no key"),
        ('"B"', '"<bak>"', "“<bak>” is no key"),
        ('"B"', '"<page:7>"', "<page:7> leads to no other page"),
        ('"<page:1>"', '""', "from page 2 to page 1"),
        ('"<page:3>"', '""', "from page 1 to page 3"),
        ('"B"', '"B', "not valid TOML.*line"),
        pytest.param('"B"', " " * 100_000, "too large", id="large"),
    ],
)
def test_a_mistake_is_named(tmp_path, clean, typed, reason):
    with pytest.raises(DataError, match=f"clinic.toml.*{reason}"):
        loaded(tmp_path, FRENCH.replace(clean, typed))


def test_a_code_page_is_not_guessed(tmp_path):
    with pytest.raises(DataError, match="UTF-8"):
        loaded(tmp_path, FRENCH, "cp1252")


@pytest.mark.parametrize("name", ["writting", "", "a\0b"])
def test_an_unknown_layout_is_refused(name):
    with pytest.raises(DataError, match="classic, writing"):
        load_layout(name)


@settings(max_examples=100, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(at=st.integers(0, len(FRENCH)), cut=st.integers(0, 3), put=st.text(max_size=3))
def test_a_damaged_file_is_refused_or_gives_usable_markers(tmp_path, at, cut, put):
    with suppress(DataError):
        layout = loaded(tmp_path, FRENCH[:at] + put + FRENCH[at + cut :])
        for page in layout.page_numbers:
            names = " ".join(keyboard(layout, Draft(page=page)).prior)
            assert len(names.split()) == 36 and "=" not in names
