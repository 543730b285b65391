"""Motor imagery's figures: mu power around the cue, CSP patterns and confusion."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from app.report.head_maps import add_scale, draw_weights
from app.report.sections import BLUE, GREY, INK, ORANGE, new_figure
from app.report.separation import separation_figure
from assets.translations import tr
from processing.imagery.rhythms.course import AFTER_S, MuCourse
from stimuli.imagery.commands import class_name, in_order

_PENS = ((BLUE, "-"), (ORANGE, "--"), ("#009e73", "-."), (INK, ":"), ("#cc79a7", "-"))
_MAPS_IN_A_ROW = 4


def course_figure(course: MuCourse) -> Figure:
    figure = new_figure(2.9)
    panels = figure.subplots(1, len(course.channels), sharey=True, squeeze=False).ravel()
    classes = in_order(course.classes)
    for row, axes in enumerate(panels):
        axes.axvspan(0, course.times_s[-1] - AFTER_S, color=GREY, alpha=0.1, linewidth=0)
        axes.axhline(0, color=GREY, linewidth=0.6)
        lines = [
            axes.plot(course.times_s, course.changes[course.classes.index(name), row], c=c, ls=ls)[
                0
            ]
            for name, (c, ls) in zip(classes, cycle(_PENS))
        ]
        axes.set_title(_plain(course.channels[row]))
        axes.set(xlabel=tr("Time from the cue (s)"), xmargin=0)
        axes.spines[["top", "right"]].set_visible(False)
    panels[0].set_ylabel(tr("Change in mu power"))
    panels[0].yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    figure.legend(lines, _names(classes), loc="outside upper center", ncols=5, frameon=False)
    return figure


def patterns_figure(
    channels: Sequence[str], classes: Sequence[str], patterns: np.ndarray
) -> Figure:
    """`patterns` is (classes, patterns, channels)."""
    maps = [
        (f"{_plain(class_name(name))} {number}", pattern / (np.abs(pattern).max() or 1.0))
        for name in in_order(classes)
        for number, pattern in enumerate(patterns[classes.index(name)], 1)
    ]
    rows = 1 + (len(maps) - 1) // _MAPS_IN_A_ROW
    columns = 1 + (len(maps) - 1) // rows
    figure = new_figure(2.2 * rows)
    grid = figure.add_gridspec(rows, columns)
    for number, (title, weights) in enumerate(maps):
        # A class's patterns stand one above the other when there are two rows.
        axes = figure.add_subplot(grid[number % rows, number // rows])
        draw_weights(axes, channels, weights)
        axes.set_title(title, fontsize=10)
    add_scale(figure.axes, channels, 1.0, tr("Relative size"))
    return figure


def confusion_figure(classes: Sequence[str], shares: np.ndarray) -> Figure:
    rows = [classes.index(name) for name in in_order(classes)]
    return separation_figure({}, _names(in_order(classes)), shares[np.ix_(rows, rows)])


def _names(classes: Sequence[str]) -> list[str]:
    return [_plain(class_name(name)) for name in classes]


def _plain(text: str) -> str:
    """Matplotlib would take what stands between dollar signs for a formula."""
    return text.replace("$", r"\$")
