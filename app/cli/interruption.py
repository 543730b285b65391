"""Lets a command that runs until it is stopped finish its work when that happens."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_STOPPING = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")


class StopRequest:
    """A plain flag: a signal handler that took an `Event`'s lock could deadlock."""

    made = False

    def make(self, *_: object) -> None:
        self.made = True


@contextmanager
def stop_requests() -> Iterator[StopRequest]:
    """Within this, Ctrl-C, `kill` and a closed terminal only make the request."""
    request = StopRequest()
    numbers = [getattr(signal, name) for name in _STOPPING if hasattr(signal, name)]
    if threading.current_thread() is not threading.main_thread():
        numbers = []
    # Under `nohup`, a closed terminal is meant to be ignored.
    numbers = [n for n in numbers if n == signal.SIGINT or signal.getsignal(n) != signal.SIG_IGN]
    before = {number: signal.signal(number, request.make) for number in numbers}
    try:
        yield request
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
