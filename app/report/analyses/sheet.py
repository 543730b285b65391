"""An analysis as it is drawn, and its way to PNG, SVG and CSV."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from app.report.analyses import Analysis, AnalysisOptions, TimeAxis, TimePanel
from app.report.sections import BLUE, GREY, INK, ORANGE
from assets.translations import tr
from hardware.formats.spreadsheet import inert
from processing.recording import Recording

_COLOURS = (ORANGE, BLUE, "#009e73", "#cc79a7", INK, "#e69f00", "#56b4e9")
_DASHES = ("-", "--", "-.", ":")
_STYLE: dict = {
    "text.parse_math": False,
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "svg.hashsalt": "evoke",
}


@dataclass(frozen=True)
class Sheet:
    """`rows` begin with the headings. The `clickable` panels have milliseconds along x."""

    sentences: Sequence[str]
    figure: Figure
    rows: Iterable[Sequence[object]]
    clickable: Sequence[Axes] = ()


def blank_figure() -> Figure:
    return Figure((10.0, 5.6), dpi=100, layout="constrained")


def line_style(number: int) -> dict:
    """Classes differ by dash as well as by colour."""
    return {"color": _COLOURS[number % len(_COLOURS)], "ls": _DASHES[number % len(_DASHES)]}


def rendered(
    draw: Callable[[Sequence[Recording], AnalysisOptions], Sheet],
    recordings: Sequence[Recording],
    options: AnalysisOptions,
) -> Analysis:
    png, svg, table = io.BytesIO(), io.BytesIO(), io.StringIO()
    with matplotlib.rc_context(_STYLE):
        sheet = draw(recordings, options)
        sentences = tuple(sheet.sentences)
        if any(recording.about.get("simulated") for recording in recordings):
            sentences += (tr("Simulated: this EEG comes from a program, not a person."),)
            sheet.figure.suptitle(tr("Simulated."), x=0.995, ha="right", color=GREY, fontsize=9)
        sheet.figure.savefig(png, format="png", metadata={"Software": None})
        panels = tuple(map(_panel, sheet.clickable))
        sheet.figure.set_layout_engine(None)
        sheet.figure.savefig(svg, format="svg", metadata={"Creator": None, "Date": None})
    csv.writer(table, lineterminator="\n").writerows(map(_cell, row) for row in sheet.rows)
    time_axis = TimeAxis(panels) if panels else None
    return Analysis(sentences, png.getvalue(), svg.getvalue(), table.getvalue(), time_axis)


def _panel(axes: Axes) -> TimePanel:
    # An axes' own position is relative to its subfigure, and its pixels are not.
    picture = axes.figure.transFigure.inverted()
    left, bottom, right, top = map(float, axes.bbox.transformed(picture).extents)
    start_ms, end_ms = map(float, axes.get_xlim())
    return TimePanel(left, 1 - top, right, 1 - bottom, start_ms / 1000, end_ms / 1000)


def _cell(value: object) -> str:
    return inert(value) if isinstance(value, str) else f"{value:.6g}"
