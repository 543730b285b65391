from dataclasses import replace

import numpy as np
import pytest

from app.protocols.protocol import TaskProtocol
from app.session.rig import virtual_rig
from app.session.run import Task
from app.session.settings import Settings
from app.session.visit import Visit
from app.session.worker import InlineWorker
from hardware.clock import VirtualClock
from hardware.sources.replay import ReplaySource
from processing.recording import Recording, SignalInfo
from stimuli.display.headless import HeadlessDisplay
from stimuli.matrix.scene import MatrixScene
from tests.app.session.virtual import settle

SAMPLES = 100


class Counting:
    def __init__(self, info):
        pass

    def feed(self, chunk):
        return list(chunk.samples_uv[0])

    def finish(self):
        return []


class Noting(TaskProtocol):
    def __init__(self):
        super().__init__()
        self.heard = []

    def pause(self, now_s):
        self.heard.append("pause")

    def concluded(self, output, now_s):
        self.heard.append(output)


class Late:
    """A port whose answers come only from `from_s` on."""

    def __init__(self, port, clock, from_s):
        self.send, self.close = port.send, port.close
        self.receive = lambda: port.receive() if clock() >= from_s else []


@pytest.mark.parametrize("late", ["worker", "window"])
def test_a_replay_that_ends_before_a_child_answers_loses_no_decision(tmp_path, late):
    clock, protocol, settings = VirtualClock(), Noting(), Settings()
    rig = replace(
        virtual_rig(clock),
        open_worker=lambda wake: Late(InlineWorker(), clock, 3.0 * (late == "worker")),
        open_display=lambda *_: Late(HeadlessDisplay(clock), clock, 3.0 * (late == "window")),
    )
    counts = np.arange(float(SAMPLES))
    recording = Recording(SignalInfo(("Cz",), 100.0), counts[None], counts / 100)
    task = Task("replay", protocol, lambda: MatrixScene(settings.matrix), Counting, since_s=-np.inf)
    visit = Visit(rig, tmp_path, settings)
    visit.connect(lambda: ReplaySource([recording], clock), lambda: visit.start(task))
    settle(visit)
    visit.close()
    assert protocol.heard == [*range(SAMPLES), "pause"]
