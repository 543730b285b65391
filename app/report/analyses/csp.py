"""CSP by latency: the cross-validation image with its windows, and the trace figure."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from app.report.analyses import AnalysisOptions
from app.report.analyses.choices import basis, chosen_column
from app.report.analyses.excerpt import Excerpt
from app.report.analyses.sheet import Sheet, blank_figure
from app.report.head_maps import add_scale, draw_weights
from app.report.sections import GREY, ORANGE
from assets.translations import tr
from processing.analysis.csp import (
    BAND_HZ,
    STEP_S,
    THRESHOLD,
    LatencyImage,
    Window,
    calm_epochs,
    latency_image,
    window_component,
)
from processing.analysis.epochs import Epochs, labelled_epochs
from processing.analysis.events import FLASHES, RESPONSE_S, TARGET, require_flashes
from processing.recording import Recording

SAMPLE_S = 0.01
"""Ten samples to a cycle at the top of the band."""
BEST_ELECTRODES = 3
SKY = "#56b4e9"


def image(recordings: Sequence[Recording], options: AnalysisOptions) -> Sheet:
    epochs, found = measured(recordings)
    chosen = _chosen_window(found, options.latency_s)
    heads = {tr("At {latency:.0f} ms", latency=1000 * chosen.start_s): chosen}
    heads |= {_window_title(window): window for window in _in_order(found)}
    figure = blank_figure()
    halves = figure.add_gridspec(1, 2, width_ratios=(1.2, 1))
    left, right = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    axes = left.subplots()
    draw_image(axes, found)
    axes.axvline(1000 * (chosen.start_s + STEP_S / 2), color=SKY, ls="--", lw=1)
    columns = 1 if len(heads) <= 2 else 2
    panels = right.subplots(ceil(len(heads) / columns), columns, squeeze=False).ravel()
    targets = epochs.labels == TARGET
    places = [
        window_component(epochs.samples_uv, targets, epochs.times_s, window).correlations
        for window in heads.values()
    ]
    largest = float(np.abs(places).max()) or 1.0
    for panel, title, correlations in zip(panels, heads, places, strict=False):
        draw_weights(panel, epochs.channels, correlations, largest)
        panel.set_title(title)
    for panel in panels[len(heads) :]:
        panel.set_axis_off()
    add_scale(list(panels), epochs.channels, largest, tr("Correlation"))
    latencies_ms = 1000 * found.latencies_s
    rows = [
        (learned_ms, measured_ms, ratio)
        for learned_ms, ratios in zip(latencies_ms, found.ratios, strict=True)
        for measured_ms, ratio in zip(latencies_ms, ratios, strict=True)
    ]
    sentences = [*findings(found), reading_guide(), *basis(epochs)]
    return Sheet(sentences, figure, [("learned_ms", "measured_ms", "r"), *rows], [axes])


def traces(recordings: Sequence[Recording], options: AnalysisOptions) -> Sheet:
    epochs, found = measured(recordings)
    excerpt = Excerpt.of_last_letter(recordings, epochs, BAND_HZ)
    window = _chosen_window(found, options.latency_s)
    if options.latency_s is None:
        window = next(iter(found.windows()), window)
    learned_uv, targets = epochs.samples_uv[excerpt.others], epochs.labels[excerpt.others] == TARGET
    component = window_component(learned_uv, targets, epochs.times_s, window)
    alone = [
        window_component(learned_uv[:, [row]], targets, epochs.times_s, window).ratio
        for row in range(len(epochs.channels))
    ]
    best = np.argsort(alone)[::-1][:BEST_ELECTRODES]
    lines = [(f"{epochs.channels[row][:20]} (µV)", excerpt.filtered_uv[row]) for row in best]
    lines.append((tr("CSP component"), component.weights @ excerpt.filtered_uv))
    figure = blank_figure()
    *panels, every, wanted = figure.subplots(
        len(lines) + 2, sharex=True, height_ratios=[3] * len(lines) + [1, 1]
    )
    for axes, (name, values) in zip(panels, lines, strict=True):
        excerpt.draw(axes, name, values)
    for axes, name, onsets_s, colour in (
        (every, tr("All flashes"), excerpt.flashes_s, GREY),
        (wanted, tr("Target flashes"), excerpt.targets_s, ORANGE),
    ):
        axes.vlines(onsets_s, 0, 1, color=colour)
        axes.set_yticks([])
        axes.set_ylabel(name, rotation=0, ha="right", va="center")
    wanted.set_xlabel(tr("Time in the recording (s)"))
    sentence = tr(
        "The best electrodes and the CSP component of {start:.0f}–{end:.0f} ms, during the last "
        "letter. The filter was learned on the other letters.",
        start=1000 * window.start_s,
        end=1000 * window.end_s,
    )
    headings = "time_s", *(epochs.channels[row] for row in best), "component", "flash", "target"
    pulses = map(excerpt.pulses, (excerpt.flashes_s, excerpt.targets_s))
    rows = np.column_stack([excerpt.times_s, *(values for _, values in lines), *pulses])
    return Sheet([sentence, *basis(epochs)], figure, [headings, *rows])


def measured(recordings: Sequence[Recording]) -> tuple[Epochs, LatencyImage]:
    require_flashes(recordings)
    times_s = np.arange(SAMPLE_S / 2, RESPONSE_S, SAMPLE_S)
    epochs = labelled_epochs(recordings, FLASHES, BAND_HZ, times_s)
    epochs = epochs.without_artefacts(calm_epochs(epochs.samples_uv, epochs.labels == TARGET))
    return epochs, latency_image(epochs.samples_uv, epochs.labels == TARGET, times_s, epochs.trials)


def draw_image(axes: Axes, found: LatencyImage) -> None:
    """The image, with a frame around each proposed window."""
    edges_ms = 1000 * found.latencies_s[0], 1000 * (found.latencies_s[-1] + STEP_S)
    brightest = max(float(found.ratios.max()), THRESHOLD + 0.01)
    picture = axes.imshow(
        found.ratios.T,
        "gray",
        vmin=THRESHOLD,
        vmax=brightest,
        origin="lower",
        interpolation="nearest",
        extent=(*edges_ms, *edges_ms),
    )
    for window in found.windows():
        start_ms, width_ms = 1000 * window.start_s, 1000 * (window.end_s - window.start_s)
        axes.add_patch(Rectangle((start_ms, start_ms), width_ms, width_ms, fill=False, ec=ORANGE))
    axes.set_xlabel(tr("Latency at which the filter is learned (ms)"))
    axes.set_ylabel(tr("Latency at which it is measured (ms)"))
    axes.figure.colorbar(picture, axes.inset_axes((1.03, 0.15, 0.035, 0.7)), label="R")


def findings(found: LatencyImage) -> list[str]:
    if not (windows := _in_order(found)):
        return [
            tr(
                "No latency reaches R = {threshold:g} on held-out letters, so no window is "
                "proposed. The response is weak or absent, or the letters are too few.",
                threshold=THRESHOLD,
            )
        ]
    return [
        tr(
            "The best latency is {latency:.0f} ms, where R is {ratio:.2f} on held-out letters.",
            latency=1000 * found.best_latency_s,
            ratio=found.ratios.diagonal().max(),
        ),
        tr("Proposed windows: {windows}.", windows=", ".join(map(_window_title, windows))),
    ]


def reading_guide() -> str:
    return tr(
        "R is the signal's size after target flashes over its size after the others. A round blob "
        "means one source; a diagonal streak means several, or one that travels."
    )


def _in_order(found: LatencyImage) -> list[Window]:
    return sorted(found.windows(), key=lambda window: window.start_s)


def _window_title(window: Window) -> str:
    return f"{1000 * window.start_s:.0f}–{1000 * window.end_s:.0f} ms"


def _chosen_window(found: LatencyImage, latency_s: float | None) -> Window:
    """The step of the image that holds the latency."""
    middles_s = found.latencies_s + STEP_S / 2 - 1e-6
    column = chosen_column(middles_s, latency_s, int(found.ratios.diagonal().argmax()))
    return Window(found.latencies_s[column], found.latencies_s[column] + STEP_S)
