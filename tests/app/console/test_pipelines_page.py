import numpy as np
import pytest
from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QComboBox, QFileDialog, QPushButton

from app.console.workbench.pipelines import PipelinesPage
from app.session import speller
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from hardware.formats.reading import read_recording
from processing.toolbox.spec import load_pipeline
from tests.app.session.virtual import connect, settle


@pytest.fixture
def visit(tmp_path):
    settings = Settings().changed("speller.calibration_letters", 3)
    made = Visit(
        virtual_rig(VirtualClock()), tmp_path, settings.changed("speller.end_early", False)
    )
    yield made
    made.close()


def test_a_pipeline_built_in_the_console_spells_live(qtbot, visit, tmp_path, monkeypatch):
    connect(visit, strength=3.0)
    speller.calibrate(visit, np.random.default_rng(0))
    settle(visit)
    paths = list(visit.recordings)
    page = PipelinesPage(visit, lambda: [read_recording(own) for own in paths], lambda: paths)
    qtbot.addWidget(page)

    def click(words, answer=""):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / answer), ""))
        next(own for own in page.findChildren(QPushButton) if words in own.text()).click()
        settle(visit)
        assert not page.outcome.notice or page.outcome.notice.level != "problem"

    click("Rank channels")
    best = page.results.item(0, 1).text()
    for key, text in {"filter": "Chebyshev", "spatial": "xDAWN", "classifier": "Ridge"}.items():
        page.findChild(QComboBox, key).setCurrentText(text)
    for place in range(page.candidates.count()):
        page.candidates.item(place).setCheckState(Qt.CheckState.Unchecked)
    click("Add to the list")
    click("Save", "mine")
    click("Compare")
    click("Export CSV", "table.csv")
    assert "My pipeline,mean" in (tmp_path / "table.csv").read_text("utf-8-sig")
    click("Use the winner live")

    spec, model = load_pipeline(visit.settings.speller.method), visit.model("p300")
    assert spec == load_pipeline(tmp_path / "mine.toml")
    assert (spec.spatial, spec.classifier, model.channels[0]) == ("xdawn", "ridge", best)
    assert model.settings["epoching"]["family"] == "chebyshev"
    speller.spell(visit, "HI", np.random.default_rng(1))
    settle(visit)
    assert visit.run.task.protocol.state.text == "HI"
