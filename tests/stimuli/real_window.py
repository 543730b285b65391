"""Opens the real window in its own process, and listens to it."""

import multiprocessing
import os
import time
from contextlib import contextmanager
from unittest.mock import patch

import pytest

from stimuli.display.messages import DisplaySettings, Shown
from stimuli.display.window import run_window

PATIENCE_S = 60


class Window:
    def __init__(self, connection, pid):
        self.connection, self.pid, self.markers = connection, pid, []

    def wait_for(self, wanted):
        """The next answer of this type, or the marker of this text."""
        while self.connection.poll(PATIENCE_S):
            answer = self.connection.recv()
            if type(answer) is wanted:
                return answer
            assert isinstance(answer, Shown), answer
            self.markers += answer.markers
            for marker in answer.markers:
                if marker.text == wanted:
                    return marker
        pytest.fail(f"no {wanted} came")


@contextmanager
def opened(environment, clock=time.perf_counter, **settings):
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    arguments = (theirs, DisplaySettings(**settings), clock)
    process = context.Process(target=run_window, args=arguments, daemon=True)
    with patch.dict(os.environ, environment):
        process.start()
    theirs.close()
    try:
        yield Window(ours, process.pid)
        ours.close()
        process.join(PATIENCE_S)
        assert process.exitcode == 0
    finally:
        process.kill()
