"""The cursor task's figures: paths, spectra and the screening."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from app.report.sections import BLUE, GREY, INK, ORANGE, new_figure
from assets.translations import tr
from processing.cursor.flights import Flight
from processing.cursor.spectra import FREQUENCIES_HZ, FlightEpoch
from processing.model_file import Model

_LINES = ((BLUE, "-"), (ORANGE, "--"), (INK, "-."), (GREY, ":"))


def target_name(target: int, targets: int) -> str:
    if target in (1, targets):
        return tr("Top target") if target == 1 else tr("Bottom target")
    return tr("Target {number} from the top", number=target)


def paths_figure(flights: Sequence[Flight]) -> Figure:
    kinds = sorted({(own.target, own.launch.targets) for own in flights})
    figure = new_figure(2.3)
    panels = figure.subplots(1, len(kinds), sharey=True, squeeze=False).ravel()
    for axes, (target, targets) in zip(panels, kinds, strict=True):
        own = [one for one in flights if (one.target, one.launch.targets) == (target, targets)]
        for flight in own:
            shares, heights = np.transpose(flight.path)
            colour, dashes = _LINES[not flight.hit]
            axes.plot(shares * flight.launch.flight_s, heights, dashes, color=colour, lw=0.9)
        end_s = max(flight.launch.flight_s for flight in own)
        edges = own[0].goal - 1 / targets, own[0].goal + 1 / targets
        axes.fill_between((end_s, 1.05 * end_s), *edges, color=BLUE, alpha=0.4, lw=0)
        axes.set(xlim=(0, 1.05 * end_s), ylim=(-1.03, 1.03), xlabel=tr("Time (s)"))
        axes.set_title(target_name(target, targets), fontsize="medium")
    panels[0].set(ylabel=tr("Height"), yticks=(-1, 0, 1))
    return figure


def spectra_figure(
    epochs: Sequence[FlightEpoch], laplacian: Sequence[str], band_hz: Sequence[float]
) -> Figure:
    spectra: dict[str, list[np.ndarray]] = {}
    for epoch in sorted(epochs, key=lambda own: -own.flight.goal):
        name = target_name(epoch.flight.target, epoch.flight.launch.targets)
        spectra.setdefault(name, []).append(epoch.spectrum(laplacian))
    figure = new_figure(2.3)
    means = {name: np.mean(own, axis=0) for name, own in spectra.items()}
    _draw_spectra(figure.subplots(), means, laplacian[0], band_hz)
    return figure


def screening_figure(model: Model) -> Figure:
    electrodes, bands_hz = model.scores["electrodes"], model.scores["bands_hz"]
    figure, band_hz = new_figure(2.8), model.settings["band_hz"]
    table, axes = figure.subplots(1, 2, width_ratios=(3, 2))
    image = table.imshow(model.arrays["correlations"].T, "Blues", vmin=0, vmax=1, aspect="auto")
    figure.colorbar(image, label=tr("Rank correlation"))
    table.set_xticks(range(len(electrodes)), electrodes, rotation=90)
    table.set_yticks(range(len(bands_hz)), [f"{low:g}–{high:g} Hz" for low, high in bands_hz])
    corner = electrodes.index(model.channels[0]) - 0.5, bands_hz.index(band_hz) - 0.5
    table.add_patch(Rectangle(corner, 1, 1, fill=False, ec=ORANGE, lw=2.5, clip_on=False, zorder=3))
    names = tr("Upward"), tr("Downward")
    spectra = dict(zip(names, model.arrays["spectra"], strict=True))
    _draw_spectra(axes, spectra, model.channels[0], band_hz)
    return figure


def _draw_spectra(
    axes: Axes, spectra: Mapping[str, np.ndarray], electrode: str, band_hz: Sequence[float]
) -> None:
    axes.axvspan(band_hz[0], band_hz[1], color=GREY, alpha=0.15, lw=0)
    for number, (name, density) in enumerate(spectra.items()):
        colour, dashes = _LINES[number % len(_LINES)]
        axes.semilogy(FREQUENCIES_HZ, density, dashes, color=colour, label=name)
    axes.set(xlabel=tr("Frequency (Hz)"), ylabel=f"{electrode} (µV²/Hz)")
    axes.margins(x=0)
    axes.legend(frameon=False)
