"""The drift simulation's figure and table. `errors` is seeds × drifts × strategies × curves ×
steps throughout."""

import csv
import io
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from app.report.sections import BLUE, GREY, INK, ORANGE, new_figure
from app.session.home import write_atomically
from assets.translations import tr
from processing.errp.drift import CURVES, DRIFTS, DriftSettings, mean_and_margin
from processing.errp.sliding_window import STRATEGIES

COLUMNS = ("drift", "strategy", "curve", "step", "error", "margin_95", "seeds", "simulated")
STYLES = ((ORANGE, "--"), (BLUE, "-"), (GREY, ":"), (INK, "-."))


def curve_names() -> tuple[str, ...]:
    return tr("SVM alone"), tr("SVM with detector"), tr("Bayes alone"), tr("Bayes with detector")


def drift_names() -> tuple[str, ...]:
    return tr("Drawing together"), tr("Moving apart and sideways")


def save_drift(errors: np.ndarray, settings: DriftSettings, folder: Path) -> dict[str, Path]:
    """Writes the table and the figure, and gives their paths by format."""
    paths = {kind: folder / f"drift.{kind}" for kind in ("csv", "png", "svg")}
    write_atomically(paths["csv"], _csv(errors))
    figure = drift_figure(errors, settings)
    for kind in ("png", "svg"):
        content = io.BytesIO()
        figure.savefig(content, format=kind, dpi=150)
        write_atomically(paths[kind], content.getvalue())
    return paths


def drift_figure(errors: np.ndarray, settings: DriftSettings) -> Figure:
    """A row for each drift: the means' paths, then the four curves under each strategy."""
    means, margins = mean_and_margin(100 * errors)
    figure = new_figure(6.0)
    rows = figure.subplots(len(DRIFTS), 1 + len(STRATEGIES), width_ratios=(3, 4, 4))
    for row, (plane, *panels) in enumerate(rows):
        first, last = (settings.means(DRIFTS[row], step) for step in (0, settings.steps))
        for start, end in zip(first, last, strict=True):
            plane.add_patch(Circle(start, 1, fill=False, color=GREY, ls=":"))
            plane.add_patch(Circle(end, 1, color=BLUE, alpha=0.2, lw=0))
            plane.arrow(*start, *(end - start), head_width=0.2, length_includes_head=True, fc=INK)
        plane.set(aspect="equal", xlim=(-2.6, 5.6), ylim=(-3, 4), xlabel=tr("Standard deviations"))
        plane.set_title(drift_names()[row], fontsize=10)
        for column, axes in enumerate(panels):
            for name, (colour, line), mean, margin in zip(
                curve_names(), STYLES, means[row, column], margins[row, column], strict=True
            ):
                axes.plot(mean, line, color=colour, label=name, lw=1.4)
                steps = np.arange(len(mean))
                axes.fill_between(steps, mean - margin, mean + margin, fc=colour, alpha=0.18)
            axes.set(xlim=(0, settings.steps), ylim=(0, min(100, (means + margins).max() + 2)))
            axes.set(xlabel=tr("Step"), ylabel=tr("Error (%)"))
            axes.set_title(tr("Strategy: {name}", name=STRATEGIES[column]), fontsize=10)
    for axes in rows.flat:
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(*rows[0, 1].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    figure.suptitle(
        tr("Simulated: the mean of {seeds} seeds, with its 95% interval", seeds=len(errors))
    )
    return figure


def _csv(errors: np.ndarray) -> bytes:
    means, margins = mean_and_margin(errors)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for place in np.ndindex(means.shape):
        drift, strategy, curve, step = place
        names = (DRIFTS[drift], STRATEGIES[strategy], CURVES[curve])
        values = (f"{means[place]:.5f}", f"{margins[place]:.5f}")
        writer.writerow((*names, step, *values, len(errors), 1))
    return text.getvalue().encode("utf-8-sig")
