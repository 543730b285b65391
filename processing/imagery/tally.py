"""The closed loop's markers, and the count of what became of its results."""

from collections.abc import Iterable
from dataclasses import dataclass

from processing.markers import Marker

ACCEPT = "movement/accept"
REPEAT = "movement/repeat"


@dataclass(frozen=True)
class Tally:
    """`wrong` and `accepted` are among the results `shown`; `accepted_wrong` are both."""

    shown: int = 0
    wrong: int = 0
    accepted: int = 0
    accepted_wrong: int = 0

    @classmethod
    def of(cls, markers: Iterable[Marker]) -> "Tally":
        tally, last = cls(), {}
        for marker in markers:
            last[marker.kind] = marker.value
            if marker.text in (ACCEPT, REPEAT):
                tally = tally.plus(last.get("imagery") != last.get("result"), marker.text == ACCEPT)
        return tally

    def plus(self, wrong: bool, accepted: bool) -> "Tally":
        return Tally(
            self.shown + 1,
            self.wrong + wrong,
            self.accepted + accepted,
            self.accepted_wrong + (wrong and accepted),
        )

    @property
    def e(self) -> float | None:
        """The decoder's error rate."""
        return _share(self.wrong, self.shown)

    @property
    def c(self) -> float | None:
        """The share of right results that were passed."""
        return _share(self.accepted - self.accepted_wrong, self.shown - self.wrong)

    @property
    def f(self) -> float | None:
        """The share of wrong results that were caught."""
        return _share(self.wrong - self.accepted_wrong, self.wrong)

    @property
    def p_err(self) -> float | None:
        return _share(self.accepted_wrong, self.accepted)

    @property
    def p_repeat(self) -> float | None:
        return _share(self.shown - self.accepted, self.shown)


def _share(count: int, total: int) -> float | None:
    return count / total if total else None
