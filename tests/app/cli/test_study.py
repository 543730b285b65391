import csv
from pathlib import Path

import pytest

from tests.app.session.cohort import player, speller


def rows_of(result):
    with Path(result["csv"]).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_an_old_model_that_fails_on_the_third_day_is_found(evoke, tmp_path):
    profiles = [speller(f"P{number}", number) for number in range(7)]
    profiles[6].path("9_raw.fif").unlink()
    result = evoke("study", "-o", tmp_path / "out", "--paradigm", "p300", "--json").json
    last = [test for test in result["tests"] if test["comparison"] == "old_against_new"][1]
    assert (last["people"], last["p_value"], last["direction"]) == (6, pytest.approx(2 / 64), 1)
    assert {test["measure"] for test in result["tests"]} == {"auc"}
    assert result["days"]["P0"] == [0, 3, 9]
    (warning,) = result["warnings"]
    assert warning.startswith("P6: Day 9 lacks an AUC")
    old = [
        (row["day"], float(row["auc"]))
        for row in rows_of(result)
        if row["model"] == "old" and row["auc"]
    ]
    assert len(old) == 13 and all(auc > 0.7 if day == "3" else auc < 0.3 for day, auc in old)
    page = Path(result["report"]).read_text(encoding="utf-8")
    assert page.count("<img") == 3 and "Significantly worse" in page and "3 on the 2nd day" in page


def test_codes_stay_text_and_few_people_are_called_few(evoke, tmp_path):
    codes = ["../x", "<script>", "=1+1"]
    for number, code in enumerate([*codes, "other"]):
        player(code, number, days=(0, 2) if number else (0, 2, 10))
    result = evoke("study", *codes, "=1+1", "-o", tmp_path / "out", "--json").json
    page, rows = Path(result["report"]).read_text(encoding="utf-8"), rows_of(result)
    assert "<script>" not in page and "&lt;script&gt;: Days with a calibration: 2 of 3" in page
    assert "Too few people to reach 5%" in page and "Significantly" not in page
    assert [row["code"] for row in rows] == ["../x"] * 5 + ["<script>"] * 3 + ["'=1+1"] * 3
    assert [float(row["game_seconds"]) for row in rows[:5]] == [100, 122, 100, 130, 100]
    assert {path.name for path in (tmp_path / "out").iterdir()} == {"study.html", "study.csv"}
    assert "Median change" in evoke("study", "other", "-o", tmp_path / "out").out


@pytest.mark.parametrize("name", ["out", "out/study.csv", "out/study.html"])
def test_no_other_file_is_replaced(evoke, tmp_path, name):
    player("P01")
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("precious")
    assert evoke("study", "-o", tmp_path / "out").status == 2
    assert (tmp_path / name).read_text() == "precious"


@pytest.mark.parametrize(("codes", "words"), [([], "Calibrate first"), (["P9"], "no profile P9")])
def test_a_study_of_nobody_is_refused(evoke, tmp_path, codes, words):
    ran = evoke("study", *codes, "-o", tmp_path / "out")
    assert ran.status == 2 and words in ran.err and not (tmp_path / "out").exists()
