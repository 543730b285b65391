"""Long work, one piece at a time, that shows progress and can be cancelled."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from app.errors import explain
from app.session.session import Job, Session
from app.session.worker import Done, Work


def nothing(*_: object) -> None:
    """The `then` of a caller who has nothing more to do."""


@dataclass(frozen=True)
class Errand:
    """`then` takes the result, on the thread that polls."""

    job: Job
    then: Callable[[Any], None]
    cancel: Callable[[], None]

    @classmethod
    def in_worker(
        cls, session: Session, title: str, work: Work, then: Callable[[Any], None]
    ) -> "Errand":
        job = session.submit(title, work)
        return cls(job, then, partial(session.cancel, job))

    @classmethod
    def waiting(
        cls,
        title: str,
        wait: Callable[[], Any],
        then: Callable[[Any], None],
        discard: Callable[[Any], None],
        *,
        threaded: bool,
    ) -> "Errand":
        """A call that mostly waits. If it is cancelled, its result goes to `discard`."""
        job, settling = Job(title), threading.Lock()

        def settle(done: Done) -> None:
            with settling:
                if not job.done:
                    job.done = done
                elif done.result is not None:
                    discard(done.result)

        def attempt() -> None:
            try:
                settle(Done(wait()))
            except Exception as error:
                settle(Done(problem=explain(error)))

        if threaded:
            threading.Thread(target=attempt, daemon=True).start()
        else:
            attempt()
        return cls(job, then, partial(settle, Done()))
