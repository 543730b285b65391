"""Works out a text file's rate, and the time of each of its rows."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from assets.translations import tr
from hardware.dejitter import CONFIRM_S, Dejitter
from hardware.formats.limits import check_claims
from hardware.formats.options import NeedsOption
from hardware.formats.text_columns import Columns

_EEG_RATES_HZ = (20, 20_000)
_USUAL_RATES_HZ = (100, 125, 128, 160, 200, 220, 240, 250, 256, 300, 500, 512, 1000, 1024, 2048)


@dataclass(frozen=True, eq=False)
class Clock:
    """`times_s` (samples,) rise from 0. `tick_s` is the unit of the file's own stamps.

    Unless the rows are `stamped` by those, they are only counted.
    """

    rate_hz: float
    times_s: np.ndarray
    tick_s: float = 1.0
    warnings: tuple[str, ...] = ()
    stamped: bool = False


class RowClock:
    """Times a table a stretch at a time, so that a long one takes no more memory than a short.

    The first stretch settles the rate and the stamps' unit. It is `first` from then on.
    """

    def __init__(self, path: Path, columns: Columns, given_hz: float | None, exact: bool) -> None:
        self._path, self._columns, self._given_hz, self._exact = path, columns, given_hz, exact
        self.first: Clock | None = None
        self._last_stamp, self._last_s = np.nan, 0.0

    def __call__(self, stamps: np.ndarray) -> Clock:
        """The clock of the next rows, whose times go on from those before."""
        if first := self.first:
            columns = replace(self._columns, rate_hz=first.rate_hz, tick_s=first.tick_s)
            joined, given_hz = (
                np.r_[self._last_stamp, stamps],
                None if first.stamped else first.rate_hz,
            )
            times_s = clock_of(self._path, joined, columns, given_hz, exact=self._exact).times_s
            clock = replace(first, times_s=self._last_s + times_s[1:])
        else:
            clock = clock_of(self._path, stamps, self._columns, self._given_hz, exact=self._exact)
            self.first = replace(clock, times_s=np.empty(0))
        self._last_stamp, self._last_s = stamps[-1], clock.times_s[-1]
        return clock


def clock_of(
    path: Path, stamps: np.ndarray, columns: Columns, given_hz: float | None, *, exact: bool
) -> Clock:
    """`stamps` (samples,) are NaN where a row has none. `exact` ones are not evened out."""
    rate_hz, warnings = given_hz or columns.rate_hz, []
    if rate_hz:
        check_claims(path, rate_hz=rate_hz)
    known = np.flatnonzero(np.isfinite(stamps))
    tick_s = None
    if not given_hz and known.size > max(1, stamps.size / 2):
        stamps = np.interp(np.arange(stamps.size), known, stamps[known] - stamps[known[0]])
        tick_s = _tick_s(np.diff(stamps), columns.tick_s, rate_hz)
    if tick_s is None:
        if not rate_hz:
            raise NeedsOption(
                tr(
                    "{path} states no sampling rate, and has no column of times that gives it. "
                    "Give it with --rate HZ, as in --rate 256.",
                    path=path,
                ),
                "rate",
            )
        return Clock(rate_hz, np.arange(stamps.size) / rate_hz, columns.tick_s or 1.0)
    stamps_s = stamps * tick_s
    if not rate_hz:
        rate_hz = _measured_hz(np.diff(stamps_s))
        check_claims(path, rate_hz=rate_hz)
        if tick_s != (columns.tick_s or 1):
            warnings.append(
                tr(
                    "The times have no unit, and were taken for milliseconds, which gives "
                    "{rate:g} Hz. If that is wrong, give the rate with --rate HZ.",
                    rate=rate_hz,
                )
            )
    counted_s = np.arange(stamps.size) / rate_hz
    if exact and (np.diff(stamps_s) > 0).all():
        times_s = stamps_s
    elif np.abs(stamps_s - counted_s).max() <= 1.5 / rate_hz:
        times_s = counted_s
    else:
        times_s = Dejitter(rate_hz)(stamps_s, flush=True)
    return Clock(rate_hz, times_s - times_s[0], tick_s, tuple(warnings), stamped=True)


def _tick_s(steps: np.ndarray, declared_s: float | None, rate_hz: float | None) -> float | None:
    """The stamps' unit; None if they do not move on, or may only number the rows."""
    if not np.isfinite(steps).all():
        return None
    step = float(steps[steps <= np.quantile(steps, 0.999)].mean())
    if not 0 < step < np.inf or (not declared_s and not rate_hz and (steps == 1).all()):
        return None
    least_hz, most_hz = (rate_hz / 30, rate_hz * 2) if rate_hz else _EEG_RATES_HZ
    for tick_s in [declared_s] if declared_s else [1.0, 1e-3]:
        if steps.min() * tick_s < -CONFIRM_S or steps.max() * tick_s > 1e7:
            return None
        if declared_s or least_hz <= 1 / (step * tick_s) <= most_hz:
            # Stamps in whole seconds are too coarse to place samples by.
            return tick_s if steps[steps > 0].min() * tick_s < CONFIRM_S else None
    return None


def _measured_hz(steps_s: np.ndarray) -> float:
    """Gaps are left out. Uneven stamps give a usual rate if they allow one, or a whole one."""
    usual_s = np.median(steps_s)
    even = steps_s.min() > usual_s / 2
    unbroken_s = steps_s[steps_s < (1.6 * usual_s if even else CONFIRM_S)]
    rate_hz = float(1 / unbroken_s.mean())
    if np.ptp(unbroken_s) < 1e-4 * usual_s:
        return round(rate_hz, 3)
    usual_hz = min(_USUAL_RATES_HZ, key=lambda each: abs(each - rate_hz))
    doubt = min(0.02, 0.001 + np.ptp(unbroken_s) / unbroken_s.sum())
    return float(usual_hz if abs(usual_hz / rate_hz - 1) <= doubt else round(rate_hz))
