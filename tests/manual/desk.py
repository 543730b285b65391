"""A folder with the files that a page's examples expect."""

import re
from contextlib import chdir
from dataclasses import replace

from hardware.formats.writing import write_recording
from hardware.recorder import Recorder
from processing import offline
from processing.markers import renamed
from processing.model_file import save_model
from processing.recording import Chunk
from tests.manual.simulated import recording

TASK_OF_PAGE = {
    "auditory.md": "sounds",
    "cursor.md": "cursor",
    "error-potentials.md": "results",
    "fingers.md": "fingers",
    "game.md": "flicker",
    "imagery.md": "imagery",
    "imagery-methods.md": "imagery",
    "movement.md": "movement",
    "ssvep-methods.md": "flicker",
}
"""Other pages get the speller, unless a file's name begins with a task's."""
TASK_OF_NAME = {"S007": "imagery", "grid": "fingers", **{own: own for own in TASK_OF_PAGE.values()}}
TESTED_ELSEWHERE = {
    "control.md": "it needs a running session: tests/test_robot_arm.py gives it one"
}
_PHYSIONET = {"imagery/left": "T1", "imagery/right": "T2"}
_OPENED = re.compile(r'(?:read_recording|read_raw\w*|load_xdf)\(\s*"([^"]+)"')


class Desk:
    """Each new name of a task gets the next take, so that a test file is never a training file."""

    def __init__(self, page, folder):
        self.page, self.folder = page, folder
        self._takes = {}
        self._names = {"__name__": "__main__"}

    def run(self, example):
        """A page's examples share their variables, as in one interpreter."""
        for name in _OPENED.findall(example):
            self.lay_recording(name)
        with chdir(self.folder):
            exec(compile(example, str(self.page), "exec"), self._names)

    def lay_recording(self, name):
        path = self.folder / name
        if path.exists():
            return
        own = self._next_take(name)
        if name.startswith("S007"):
            own = replace(own, markers=renamed(own.markers, _PHYSIONET))
        if path.suffix != ".xdf":
            write_recording(own, path)
            return
        recorder = Recorder(path, own.info, own.about)
        recorder.write(Chunk(own.samples_uv, own.times_s, own.markers))
        recorder.close()

    def lay_model(self, name):
        if not (self.folder / name).exists():
            save_model(offline.calibrate(self._next_take(name)), self.folder / name)

    def _next_take(self, name):
        task = self._task(name)
        self._takes[task] = take = self._takes.get(task, -1) + 1
        return recording(task, take)

    def _task(self, name):
        named = (task for start, task in TASK_OF_NAME.items() if name.startswith(start))
        return next(named, TASK_OF_PAGE.get(str(self.page), "speller"))
