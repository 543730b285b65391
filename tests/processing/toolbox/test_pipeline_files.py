from dataclasses import asdict

import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st

from processing.errors import DataError
from processing.toolbox.spec import PipelineSpec, load_pipeline


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_saved_pipeline_opens_in_any_usual_encoding(tmp_path, encoding):
    spec = PipelineSpec('Été "1"', "chebyshev", channels=("Cz", "Pz"), classifier="svm")
    (tmp_path / "p.toml").write_text(spec.to_toml(), encoding, newline="\r\n")
    assert load_pipeline(tmp_path / "p.toml") == spec


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "empty"),
        ("version = 2", "version is 2"),
        ("colour = 1", "no setting called colour"),
        ("order = 2.5", "whole number"),
        ("low_hz = nan", "low_hz must be a number"),
        ("low_hz = 9\nhigh_hz = 3", "band is empty"),
        ("start_s = 0.9", "needs 4 samples"),
        ("spatial = 'ica'", "one of 'none'"),
        ("order = ", "Invalid value"),
    ],
)
def test_a_wrong_file_says_what_is_wrong(tmp_path, text, words):
    (tmp_path / "p.toml").write_text(text)
    with pytest.raises(DataError, match=words):
        load_pipeline(tmp_path / "p.toml")


VALUES = st.floats() | st.integers(-5, 99) | st.text() | st.booleans() | st.lists(st.text())
DOCUMENTS = st.dictionaries(st.sampled_from([*asdict(PipelineSpec())]), VALUES, max_size=2)


@given(st.binary() | DOCUMENTS.map(lambda own: tomli_w.dumps(own).encode()))
def test_any_file_is_refused_by_name_or_saves_back_alike(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "fuzzed.toml"
    path.write_bytes(content)
    try:
        spec = load_pipeline(path)
    except DataError as error:
        assert "fuzzed.toml" in str(error)
    else:
        path.write_bytes(spec.to_toml().encode())
        assert load_pipeline(path) == spec
