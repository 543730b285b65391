import csv
from functools import partial
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from processing.errp import drift


def test_each_run_saves_every_curve_in_a_folder_of_its_own(evoke, tmp_path, monkeypatch):
    monkeypatch.setattr(drift, "DriftSettings", partial(drift.DriftSettings, steps=3))
    result = evoke("drift", "-o", tmp_path / "out", "--seeds", 2, "--json").json
    with Path(result["csv"]).open(encoding="utf-8-sig", newline="") as file:
        last = [float(row["error"]) for row in csv.DictReader(file) if row["step"] == "3"]
    assert len(last) == 16
    assert last == pytest.approx([curve["last_error"] for curve in result["curves"]], abs=1e-5)
    assert Path(result["png"]).read_bytes().startswith(b"\x89PNG")
    assert "Simulated" in Path(result["svg"]).read_text(encoding="utf-8")
    monkeypatch.setattr("app.report.drift.drift_figure", lambda *_: Figure((1, 1)))
    assert "SVM with detector" in evoke("drift", "-o", tmp_path / "out", "--seeds", 2).out
    first, second = (path.read_bytes() for path in tmp_path.glob("out/*/drift.csv"))
    assert first == second


@pytest.mark.parametrize("words", [("--seeds", 1), ("--jobs", 0), ("-o", "taken")])
def test_bad_options_are_refused_before_the_work(evoke, tmp_path, monkeypatch, words):
    monkeypatch.chdir(tmp_path)
    Path("taken").write_text("kept")
    ran = evoke("drift", *words)
    assert ran.status == 2 and len(ran.err.splitlines()) == 1
    assert Path("taken").read_text() == "kept"
