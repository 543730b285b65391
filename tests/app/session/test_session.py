import gc
import time
from dataclasses import replace

from app.protocols.protocol import TaskProtocol
from app.session.rig import live_rig
from app.session.run import Phase, Task
from app.session.session import Session
from app.session.worker import InlineWorker
from hardware.acquisition import Acquisition
from hardware.sources.simulator.source import SimulatedSource
from stimuli.display.messages import DisplaySettings


def wait_until(reached):
    deadline_s = time.monotonic() + 30
    while not reached():
        assert time.monotonic() < deadline_s
        time.sleep(0.005)


def test_old_objects_are_spared_collection_during_a_run_and_no_longer(tmp_path):
    session, old = Session(replace(live_rig(), open_worker=lambda wake: InlineWorker())), []

    def collectable():
        return any(own is old for own in gc.get_objects())

    with Acquisition(SimulatedSource()) as acquisition:
        task = Task("free", TaskProtocol())
        run = session.start(task, tmp_path / "run.xdf", acquisition, DisplaySettings())
        try:
            wait_until(lambda: not collectable())
            session.request(run.stop)
            wait_until(lambda: run.phase is Phase.ENDED and collectable())
        finally:
            session.close()
