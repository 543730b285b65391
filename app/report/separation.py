"""How well held-out classes are told apart: ROC curves beside a confusion matrix."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from app.report.sections import BLUE, GREY, INK, ORANGE, new_figure
from assets.translations import tr
from processing.metrics import ROC_FALSE_ALARMS

_PENS = ((BLUE, "-"), (ORANGE, "--"), ("#009e73", "-."), (INK, ":"), ("#cc79a7", "-"))


def separation_figure(
    curves: Mapping[str, np.ndarray], classes: Sequence[str], shares: np.ndarray
) -> Figure:
    """`shares` is (true, decoded). Without `curves` the matrix stands alone."""
    figure = new_figure(3.1)
    panels = figure.subplots(1, 2 if curves else 1, squeeze=False).ravel()
    if curves:
        _draw_curves(panels[0], curves)
    _draw_confusion(panels[-1], classes, shares)
    return figure


def _draw_curves(axes: Axes, curves: Mapping[str, np.ndarray]) -> None:
    for (name, found), (colour, dashes) in zip(curves.items(), cycle(_PENS)):
        axes.plot([0, *ROC_FALSE_ALARMS], [0, *found], color=colour, ls=dashes, label=name)
    axes.plot([0, 1], [0, 1], color=GREY, lw=0.6)
    axes.set(xlabel=tr("False alarms"), ylabel=tr("Found"), aspect="equal")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="lower right", frameon=False, fontsize=8)
    axes.spines[["top", "right"]].set_visible(False)


def _draw_confusion(axes: Axes, classes: Sequence[str], shares: np.ndarray) -> None:
    axes.imshow(shares, cmap="Blues", vmin=0, vmax=1, aspect=0.75)
    for (row, column), share in np.ndenumerate(shares):
        colour = "white" if share > 0.55 else INK
        axes.text(column, row, f"{share:.0%}", color=colour, ha="center", va="center")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks(range(len(classes)), classes)
    axes.set(xlabel=tr("Decoded as"), ylabel=tr("Truly"))
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
