"""The figures of an SSVEP calibration, and of a game."""

from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure

from app.report.game_log import GameLog
from app.report.sections import BLUE, GREY, INK, ORANGE, new_figure
from assets.translations import tr
from processing.markers import REST, frequency_name
from processing.model_file import Model


def class_label(name: str) -> str:
    return tr("Rest") if name == REST else tr("{frequency} Hz", frequency=name)


def spectra_figure(model: Model) -> Figure:
    """One panel for each flickering target, over the spectrum at rest."""
    spectrum_hz, frequencies_hz = model.arrays["spectrum_hz"], model.settings["frequencies_hz"]
    spectra_db = dict(zip(model.scores["classes"], model.arrays["spectra_db"], strict=True))
    figure = new_figure(0.9 + 1.35 * len(frequencies_hz))
    panels = figure.subplots(len(frequencies_hz), sharex=True, sharey=True, squeeze=False).ravel()
    for axes, hz in zip(panels, frequencies_hz, strict=True):
        name = frequency_name(hz)
        axes.plot(spectrum_hz, spectra_db[name], color=BLUE, label=tr("Looking at the target"))
        axes.plot(spectrum_hz, spectra_db[REST], "--", color=GREY, lw=1, label=tr("Rest"))
        axes.axvline(hz, color=ORANGE, lw=1, zorder=0, label=tr("Its frequency"))
        axes.axvline(2 * hz, color=ORANGE, lw=1, ls=":", zorder=0, label=tr("Harmonics"))
        axes.axvline(3 * hz, color=ORANGE, lw=1, ls=":", zorder=0)
        axes.set_title(class_label(name), loc="left", fontsize=10, parse_math=False)
        axes.set_xlim(spectrum_hz[0], spectrum_hz[-1])
        axes.spines[["top", "right"]].set_visible(False)
    figure.legend(
        *panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=4, frameon=False
    )
    panels[-1].set_xlabel(tr("Frequency (Hz)"))
    figure.supylabel(tr("Power (dB)"), fontsize=10)
    return figure


def course_figure(log: GameLog) -> Figure:
    """Angles are unwrapped, so that the ship's line does not jump as it passes straight up."""
    times_s, heading_deg, target_deg, size_deg = log.views.T
    heading_deg = np.unwrap(heading_deg, period=360)
    figure = new_figure(3.2)
    axes = figure.subplots()
    ahead_deg = (target_deg - heading_deg + 180) % 360 - 180
    shown_deg = heading_deg + ahead_deg
    jumps = np.flatnonzero(np.abs(np.diff(shown_deg)) > 1) + 1
    spans = [
        (start, min(end, len(times_s) - 1)) for start, end in pairwise([0, *jumps, len(times_s)])
    ]
    starts, ends = np.array(spans).T
    axes.bar(
        times_s[starts],
        size_deg[starts],
        times_s[ends] - times_s[starts],
        shown_deg[starts] - size_deg[starts] / 2,
        align="edge",
        color=ORANGE,
        alpha=0.3,
        label=tr("Target"),
    )
    axes.plot(times_s, heading_deg, color=BLUE, label=tr("Heading"))
    axes.plot(times_s[log.shots], heading_deg[log.shots], "x", color=INK, ms=4, label=tr("Shot"))
    hits = times_s[log.hits], heading_deg[log.hits]
    axes.plot(*hits, "o", color=ORANGE, mfc="none", mew=1.5, ms=10, label=tr("Hit"))
    axes.use_sticky_edges = False
    axes.margins(x=0.02, y=0.06)
    axes.set(xlabel=tr("Time of play (s)"), ylabel=tr("Angle, clockwise (°)"))
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return figure
