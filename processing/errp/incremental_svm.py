"""A linear SVM that learns and unlearns one example exactly (Cauwenberghs and Poggio 2001).

Each example has a signed multiplier β = yα between two bounds, and a residual r = f(x) − y.
The machine is optimal when the multipliers sum to zero, r ≥ 0 at a lower bound, r ≤ 0 at an
upper bound, and r = 0 in between, on the margin. An update moves one multiplier while the
margin's make up for it, in straight pieces that end where an example joins or leaves the margin.

The margin set is kept affinely independent, so its system is never singular: an example in its
affine hull, such as a duplicate, has a residual that cannot move, and so has no need to join.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dgeqrf, dorgqr, dtrtrs

from assets.translations import tr
from processing.errors import DataError

ROUNDING = 1e-12
"""A relative difference below this is a tie."""
FLAT = 1e-10
"""An example this near the margin set's hull, relative to the data's extent, lies in it."""
MAX_PIECES_PER_EXAMPLE = 200


class IncrementalSvm:
    """Two classes, labelled +1 and −1. With only one of them, f(x) is that label everywhere."""

    def __init__(self, features: int, cost: float = 1.0) -> None:
        if not 0 < cost < np.inf:
            raise DataError(tr("The SVM's cost must be above zero, not {cost}.", cost=cost))
        self.cost = float(cost)
        self.weights = np.zeros(features)
        self.labels = np.empty(0)
        self.multipliers = np.empty(0)
        # Examples are held relative to the first, so that a large offset costs no precision.
        self._origin = np.zeros(features)
        self._examples = np.empty((0, features))
        self._offset = 0.0
        self._margin: list[int] = []
        # Rounding left in the multipliers is on the scale of the largest that there has been.
        self._largest = 0.0

    def __len__(self) -> int:
        return len(self.labels)

    @property
    def bias(self) -> float:
        return self._offset - float(self._origin @ self.weights)

    def decision_function(self, examples: ArrayLike) -> np.ndarray:
        """f(x) for examples × features."""
        return (np.asarray(examples) - self._origin) @ self.weights + self._offset

    def add(self, example: ArrayLike, label: int) -> None:
        """Learns one example, which becomes the last."""
        point = checked_example(example, len(self.weights))
        if label not in (1, -1):
            raise DataError(tr("The SVM's labels are 1 and -1, not {label}.", label=label))
        if not len(self):
            self._origin = point
        point = point - self._origin
        self._examples = np.concatenate([self._examples, point[None]])
        self.labels = np.concatenate([self.labels, [label]])
        self.multipliers = np.concatenate([self.multipliers, [0.0]])
        if label * (point @ self.weights + self._offset) < 1:
            self._move(len(self) - 1, label * self.cost)
        self._choose_bias()

    def remove(self, index: int) -> None:
        """Unlearns the example at this position; the oldest is at 0."""
        index = range(len(self))[index]
        if index in self._margin:
            self._margin.remove(index)
        if self.multipliers[index]:
            self._move(index, 0.0)
        kept = np.arange(len(self)) != index
        self._examples = self._examples[kept]
        self.labels, self.multipliers = self.labels[kept], self.multipliers[kept]
        self._margin = [member - (member > index) for member in self._margin]
        self._choose_bias()

    def _move(self, moved: int, goal: float) -> None:
        """Takes a multiplier to `goal`, or a new one until its example reaches the margin."""
        beta, margin = self.multipliers, self._margin
        upper = self.cost * (self.labels > 0)
        lower = upper - self.cost
        residuals = self._examples @ self.weights + self._offset - self.labels
        sign = 1.0 if goal > beta[moved] else -1.0
        # The sign of the residual's change that brings an example to the margin; 0 if none does.
        approach = np.where(beta == upper, 1.0, -1.0)
        approach[margin] = 0.0
        approach[moved] = sign if goal else 0.0
        extent = float(np.abs(self._examples).max())
        for _ in range(MAX_PIECES_PER_EXAMPLE * len(self)):
            rates, slopes, offset_rate, noise = self._direction(moved, sign, extent)
            steps = np.full(len(self), np.inf)
            np.divide(-residuals, slopes, out=steps, where=slopes * approach > noise)
            for member, rate in zip(margin, rates, strict=True):
                if abs(rate) > ROUNDING:
                    steps[member] = ((upper if rate > 0 else lower)[member] - beta[member]) / rate
            # Of simultaneous events the oldest example's goes first: Bland's rule against cycles.
            steps[(np.abs(residuals) < ROUNDING) & (steps < np.inf) & (approach != 0)] = 0.0
            event = int(np.maximum(steps, 0.0, out=steps).argmin())
            step, left = float(steps[event]), abs(goal - beta[moved])
            arrived = left <= (step + ROUNDING * self._largest if margin else FLAT * self._largest)
            if arrived:
                step = left if margin else 0.0
            residuals += step * slopes
            self._offset += step * offset_rate
            if margin:
                beta[moved] += step * sign
                self._largest = max(self._largest, abs(beta[moved]))
            for member, rate in zip(margin, rates, strict=True):
                value = beta[member] + step * rate
                if value - lower[member] <= ROUNDING * self._largest:
                    value = lower[member]
                elif upper[member] - value <= ROUNDING * self._largest:
                    value = upper[member]
                beta[member] = value
            if arrived:
                beta[moved] = goal
                break
            if event in margin:
                approach[event] = np.sign(rates[margin.index(event)])
                beta[event] = (upper if approach[event] > 0 else lower)[event]
                margin.remove(event)
            else:
                margin.append(event)
                approach[event] = 0.0
                if event == moved:
                    break
        else:
            raise DataError(tr("The SVM's update did not settle. Standardise the features."))
        self._margin = [member for member in margin if lower[member] < beta[member] < upper[member]]
        self.weights = beta @ self._examples

    def _direction(
        self, moved: int, sign: float, extent: float
    ) -> tuple[list[float], np.ndarray, float, float]:
        """Per unit step: the change of the margin's multipliers, of every residual and of the
        offset, and the size below which a residual's change is rounding."""
        if not self._margin:
            # Nothing can make up for the multiplier, so the bias moves alone.
            return [], np.full(len(self), sign), sign, 0.0
        anchor = self._examples[self._margin[0]]
        edges = self._examples[[*self._margin[1:], moved]] - anchor
        rank = len(edges) - 1
        factors, reflectors, _, _ = dgeqrf(edges.T)
        rates = []
        if rank:
            rates = (-sign * dtrtrs(factors[:rank, :rank], factors[:rank, rank])[0]).tolist()
        rates.insert(0, -sign - sum(rates))
        height = factors[rank, rank] if rank < len(anchor) else 0.0
        if abs(height) <= FLAT * extent:
            return rates, np.zeros(len(self)), 0.0, 0.0
        # The weights turn along the part of the moved example that is normal to the margin's hull.
        turn = sign * height * dorgqr(factors, reflectors)[0][:, rank]
        offset_rate = -float(anchor @ turn)
        return rates, self._examples @ turn + offset_rate, offset_rate, FLAT * extent * abs(height)

    def _choose_bias(self) -> None:
        """With nothing on the margin a whole interval is optimal: libsvm takes its middle."""
        if self._margin:
            return
        limits = self.labels - self._examples @ self.weights
        at_upper = self.multipliers == self.cost * (self.labels > 0)
        floors, ceilings = limits[~at_upper], limits[at_upper]
        if len(floors) and len(ceilings):
            self._offset = float(floors.max() + ceilings.min()) / 2
        else:
            self._offset = float(self.labels[0]) if len(self) else 0.0


def checked_example(example: ArrayLike, features: int) -> np.ndarray:
    """A copy of one example, as a vector."""
    point = np.array(example, dtype=float).ravel()
    if len(point) != features or not np.isfinite(point).all():
        raise DataError(
            tr(
                "The SVM needs {count} finite features in each example. Leave this one out.",
                count=features,
            )
        )
    return point
