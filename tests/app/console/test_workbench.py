import shutil

from PyQt6.QtCore import QPoint, Qt
from PyQt6.QtTest import QTest
from PyQt6.QtWidgets import QFileDialog

from app.session.marks import load_marks
from hardware.formats.reading import read_recording


def test_a_researcher_marks_analyses_clicks_and_exports(launch, data, monkeypatch, tmp_path):
    path = data / "p300-guger" / "s5_train_raw.fif"
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], ""))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "r2"), "*.csv"))
    operator = launch()
    operator.click("Workbench")
    operator.click("Open recordings")
    operator.wait_for("8 EEG channels at 256 Hz")
    bench = operator.console.step("workbench")
    bench.browser.channels.findItems("P4", Qt.MatchFlag.MatchExactly)[0].setCheckState(
        Qt.CheckState.Checked
    )
    bench.browser.start_s.setValue(30)
    bench.browser.end_s.setValue(40)
    operator.click("Mark as bad")

    marks, whole = load_marks(shutil.copy(path, tmp_path / "moved.fif")), read_recording(path)
    kept = marks.applied_to(whole)
    assert "P4" not in kept.info.channels and len(kept.samples_uv) == 7
    lost_s = [own.time_s - whole.times_s[0] for own in set(whole.markers) - set(kept.markers)]
    assert 29.2 <= min(lost_s) < max(lost_s) < 40

    assert [own.duration_s for own in kept.markers if own.text == "BAD_marked"] == [10]

    page = bench.analyses
    bench.tabs.setCurrentWidget(page)
    page.kind.setCurrentIndex(page.kind.findData("r2"))
    operator.click("Show")
    first = operator.wait_until(lambda: page.analysis)
    area = page.picture.area()
    QTest.mouseClick(
        page.picture, Qt.MouseButton.LeftButton, pos=area.center() - QPoint(area.width() // 4, 0)
    )
    operator.wait_until(lambda: page.analysis is not first, 20)
    assert page.latency_ms.value() > 0
    operator.click("Export")
    table = (tmp_path / "r2.csv").read_text(encoding="utf-8-sig")
    assert "Cz" in table and "P4" not in table
