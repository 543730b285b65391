"""Notices when the subject has worked long enough to need a break."""

WORK_S = 30 * 60.0
BREAK_S = 5 * 60.0


class Fatigue:
    """Short waits between tasks count as work; five minutes without a task are a break."""

    def __init__(self) -> None:
        self._began_s: float | None = None
        self._worked_s = 0.0

    def update(self, now_s: float, working: bool) -> None:
        if self._began_s is not None and now_s - self._worked_s >= BREAK_S:
            self._began_s = None
        if working:
            self._worked_s = now_s
            if self._began_s is None:
                self._began_s = now_s

    @property
    def break_due(self) -> bool:
        return self._began_s is not None and self._worked_s - self._began_s >= WORK_S
