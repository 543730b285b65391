"""The response to each class in time: its average, its r² and its place on the head."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from matplotlib.axes import Axes

from app.report.analyses import AnalysisOptions
from app.report.analyses.choices import basis, chosen_column, chosen_row, class_title
from app.report.analyses.sheet import Sheet, blank_figure, line_style
from app.report.head_maps import add_scale, draw_weights
from app.report.sections import GREY, INK
from assets.translations import tr
from processing.analysis.epochs import Epochs, labelled_epochs
from processing.analysis.events import require_cued_kind, response_s
from processing.analysis.responses import average_with_band, r_squared
from processing.recording import Recording

BAND_HZ = (0.5, 20.0)
STEP_S = 0.01
BEFORE_S = 0.1
MOST_PANELS = 8
MOST_NAMES = 32
MOST_MAPS = 6


def averages(recordings: Sequence[Recording], options: AnalysisOptions) -> Sheet:
    epochs, shares = _responses(recordings)
    ranked = np.argsort(-shares.max(axis=1))
    shown = sorted(ranked[:MOST_PANELS])
    if options.channel is not None:
        shown = [chosen_row(epochs.channels, options.channel, 0)]
    times_ms, labels = 1000 * epochs.times_s, epochs.labels
    bands = {name: average_with_band(epochs.samples_uv[labels == name]) for name in epochs.classes}
    figure = blank_figure()
    lines = 1 if len(shown) < 4 else 2
    panels = figure.subplots(
        lines, ceil(len(shown) / lines), sharex=True, sharey=True, squeeze=False
    ).ravel()
    for axes, row in zip(panels, shown, strict=False):
        draw_averages(axes, times_ms, {n: (own[0][row], own[1][row]) for n, own in bands.items()})
        axes.set_title(epochs.channels[row][:20])
    for axes in panels[len(shown) :]:
        axes.set_axis_off()
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside right upper")
    figure.supxlabel(tr("Time after the onset (ms)"), fontsize=10)
    figure.supylabel("µV", fontsize=10)
    sentences = [
        _strongest(epochs, shares),
        tr("Each band is the 95% confidence interval of its average."),
    ]
    if 1 < len(shown) < len(ranked):
        sentences.append(
            tr(
                "These are the {shown} of {all} channels on which the averages differ most.",
                shown=len(shown),
                all=len(ranked),
            )
        )
    rows = [
        (name, channel, at_ms, mean, mean - half, mean + half)
        for name, (means_uv, halves_uv) in bands.items()
        for row, channel in enumerate(epochs.channels)
        for at_ms, mean, half in zip(times_ms, means_uv[row], halves_uv[row], strict=True)
    ]
    headings = "class", "channel", "time_ms", "mean_uv", "low_uv", "high_uv"
    return Sheet([*sentences, *basis(epochs)], figure, [headings, *rows])


def r2(recordings: Sequence[Recording], options: AnalysisOptions) -> Sheet:
    epochs, shares = _responses(recordings)
    column = chosen_column(epochs.times_s, options.latency_s, int(shares.max(axis=0).argmax()))
    times_ms, channels = 1000 * epochs.times_s, epochs.channels
    figure = blank_figure()
    axes, head = figure.subplots(1, 2, width_ratios=(2.2, 1))
    edges = times_ms[0] - 500 * STEP_S, times_ms[-1] + 500 * STEP_S, len(channels) - 0.5, -0.5
    largest = shares.max() or 1.0
    image = axes.imshow(
        shares, "Reds", aspect="auto", interpolation="nearest", vmin=0, vmax=largest, extent=edges
    )
    named = range(0, len(channels), ceil(len(channels) / MOST_NAMES))
    axes.set_yticks(named, [channels[row][:12] for row in named])
    axes.set_xlabel(tr("Time after the onset (ms)"))
    axes.axvline(times_ms[column], color=INK, ls="--", lw=1)
    figure.colorbar(image, ax=axes, label="r²", shrink=0.7)
    draw_weights(head, channels, shares[:, column], largest)
    head.set_title(tr("r² at {latency:.0f} ms", latency=times_ms[column]))
    sentences = [
        _strongest(epochs, shares),
        tr("r² is the share of the signal's variance that the class explains."),
    ]
    rows = [("time_ms", *channels), *np.column_stack([times_ms, shares.T])]
    return Sheet([*sentences, *basis(epochs)], figure, rows, [axes])


def maps(recordings: Sequence[Recording], options: AnalysisOptions) -> Sheet:
    epochs, shares = _responses(recordings)
    column = chosen_column(epochs.times_s, options.latency_s, int(shares.max(axis=0).argmax()))
    row = chosen_row(epochs.channels, options.channel, int(shares.max(axis=1).argmax()))
    times_ms, labels = 1000 * epochs.times_s, epochs.labels
    heads_uv = {
        class_title(name): epochs.samples_uv[labels == name, :, column].mean(axis=0)
        for name in epochs.classes
    }
    if len(heads_uv) == 2:
        heads_uv[" − ".join(heads_uv)] = np.subtract(*heads_uv.values())
    shown = list(heads_uv.items())[:MOST_MAPS]
    largest_uv = max(float(np.abs(own_uv).max()) for _, own_uv in shown) or 1.0
    figure = blank_figure()
    grid = figure.add_gridspec(2, len(shown), height_ratios=(2, 1))
    heads = [figure.add_subplot(grid[0, place]) for place in range(len(shown))]
    for axes, (title, own_uv) in zip(heads, shown, strict=True):
        draw_weights(axes, epochs.channels, own_uv, largest_uv)
        axes.set_title(tr("{name}, {latency:.0f} ms", name=title, latency=times_ms[column]))
    add_scale(heads, epochs.channels, largest_uv, "µV")
    course = figure.add_subplot(grid[1, :])
    bands = {n: average_with_band(epochs.samples_uv[labels == n, row]) for n in epochs.classes}
    draw_averages(course, times_ms, bands)
    course.axvline(times_ms[column], color=INK, ls="--", lw=1)
    course.set(xlabel=tr("Time after the onset (ms)"), ylabel=f"{epochs.channels[row][:20]} (µV)")
    course.legend(loc="upper left", bbox_to_anchor=(1, 1))
    rows = [
        (channel, times_ms[column], *(own_uv[place] for own_uv in heads_uv.values()))
        for place, channel in enumerate(epochs.channels)
    ]
    headings = "channel", "time_ms", *(f"{title} (uV)" for title in heads_uv)
    return Sheet([_strongest(epochs, shares), *basis(epochs)], figure, [headings, *rows], [course])


def draw_averages(
    axes: Axes, times_ms: np.ndarray, bands: dict[str, tuple[np.ndarray, np.ndarray]]
) -> None:
    """Each class's mean (times,), within its half-width (times,)."""
    axes.axhline(0, color=GREY, lw=0.4)
    for number, (name, (mean, half)) in enumerate(bands.items()):
        style = line_style(number)
        axes.plot(times_ms, mean, lw=1.2, label=class_title(name), **style)
        axes.fill_between(times_ms, mean - half, mean + half, color=style["color"], alpha=0.2, lw=0)
    axes.set_xlim(times_ms[0], times_ms[-1])


def _responses(recordings: Sequence[Recording]) -> tuple[Epochs, np.ndarray]:
    """The epochs, and their r² (channels, times)."""
    kind = require_cued_kind(recordings)
    steps = np.arange(-round(BEFORE_S / STEP_S), round(response_s(recordings, kind) / STEP_S))
    epochs = labelled_epochs(recordings, kind, BAND_HZ, steps * STEP_S)
    return epochs, r_squared(epochs.samples_uv, epochs.labels)


def _strongest(epochs: Epochs, shares: np.ndarray) -> str:
    row, column = np.unravel_index(shares.argmax(), shares.shape)
    return tr(
        "The classes differ most on {channel} at {latency:.0f} ms, where r² is {share:.3f}.",
        channel=epochs.channels[row],
        latency=1000 * epochs.times_s[column],
        share=shares.max(),
    )
