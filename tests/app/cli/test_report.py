import pytest

from processing.model_file import save_model
from tests.processing.made_up import spelling, trained_model, with_markers, write_fif


def test_cued_recordings_calibrate_and_are_not_scored_again(evoke, tmp_path):
    cued = write_fif(spelling("TRAIN5", seed=99), tmp_path / "a_raw.fif")
    plain = write_fif(with_markers(spelling("A"), []), tmp_path / "b_raw.fif")
    path = tmp_path / "r.html"
    result = evoke(
        "report", cued, plain, "-o", path, "--subject", "../x", "--note", "<script>", "--json"
    ).json
    page = path.read_text(encoding="utf-8")
    assert result["auc"] == pytest.approx(trained_model().scores["auc"], abs=0.02)
    assert "../x" in page and "&lt;script&gt;" in page and "new to the model" not in page


def test_a_model_is_scored_only_on_what_it_has_not_seen(evoke, tmp_path):
    save_model(trained_model(), tmp_path / "m.model")
    seen = write_fif(spelling("TRAIN5", seed=99), tmp_path / "a_raw.fif")
    new = write_fif(spelling("NEW"), tmp_path / "b_raw.fif")
    evoke("report", seen, new, "-o", tmp_path / "r.html", "--model", tmp_path / "m.model")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "On recording 1" not in page and "On recording 2, which is new to the model" in page


def test_a_signal_without_markers_is_reported_and_a_report_may_be_replaced(evoke, tmp_path):
    plain = write_fif(with_markers(spelling("A"), []), tmp_path / "a_raw.fif")
    for note in ("first try", "second try"):
        result = evoke("report", plain, "-o", tmp_path / "r.html", "--note", note, "--json").json
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert result["paradigm"] is None and "--marker" in result["warnings"][0]
    assert all(own in page for own in ("6 of 6 electrodes", "Spectrum", "second try"))


@pytest.mark.parametrize("name", ["session.xdf", "thesis.pdf", "index.html"])
def test_no_other_file_is_replaced(evoke, tmp_path, name):
    (tmp_path / name).write_bytes(b"%PDF precious")
    ran = evoke("report", write_fif(spelling("A"), tmp_path / "a_raw.fif"), "-o", tmp_path / name)
    assert ran.status == 2 and "not a report" in ran.err
    assert (tmp_path / name).read_bytes() == b"%PDF precious"
