"""Draws one weight for each channel: on a head where the places are known, else as bars."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from scipy.interpolate import RBFInterpolator
from scipy.spatial import KDTree

from app.report.sections import BLUE, GREY, INK, new_figure
from assets.translations import tr

FEWEST_PLACES = 4
MOST_NAMES = 16
REACH = 0.6
"""In head radii. Colour fades out this far from an electrode, where nothing was measured."""
COLOURS = ScalarMappable(Normalize(-1, 1), "RdBu_r")


@cache
def _standard_places() -> dict[str, np.ndarray]:
    from mne.channels import get_builtin_montages, make_standard_montage

    # MNE renamed this montage.
    name = "colin27_1005" if "colin27_1005" in get_builtin_montages() else "standard_1005"
    points = make_standard_montage(name).get_positions()["ch_pos"]
    # The ring through Fpz, T7, Oz and T8 is taken as the equator, and Cz as the pole.
    centre = np.mean([points[name] for name in ("T7", "T8")], axis=0)
    axes = np.column_stack(
        [points["T8"] - centre, (points["Fpz"] - points["Oz"]) / 2, points["Cz"] - centre]
    )
    places = {}
    for name, point in points.items():
        x, y, z = np.linalg.solve(axes, point - centre)
        radius, angle = 0.85 * np.arctan2(np.hypot(x, y), z) / (np.pi / 2), np.arctan2(y, x)
        places[name.casefold()] = radius * np.array([np.cos(angle), np.sin(angle)])
    return places


def place_of(channel: str) -> np.ndarray | None:
    """(2,) as in `places_of`, or None for a name outside the 10-20 system."""
    return _standard_places().get(channel.casefold())


def places_of(channels: Sequence[str]) -> np.ndarray | None:
    """(channels, 2) seen from above, nose up, in head radii; None unless a map can show all."""
    known = _standard_places()
    if len(channels) < FEWEST_PLACES or any(name.casefold() not in known for name in channels):
        return None
    return np.array([known[name.casefold()] for name in channels])


def weights_figure(
    channels: Sequence[str], rows: Sequence[tuple[str, np.ndarray]], names: Sequence[str] = ()
) -> Figure:
    """A row of panels for each label and its (components, channels), each scaled to ±1.

    The components are numbered, unless they have `names`.
    """
    figure = new_figure(2.5 * len(rows))
    panels = figure.subplots(len(rows), len(rows[0][1]), squeeze=False)
    for (label, components), row in zip(rows, panels, strict=True):
        for number, (weights, axes) in enumerate(zip(components, row, strict=True), 1):
            draw_weights(axes, channels, weights / (np.abs(weights).max() or 1.0))
            axes.set_title(f"{label} {names[number - 1] if names else number}", fontsize=10)
    if places_of(channels) is not None:
        figure.colorbar(COLOURS, ax=panels, shrink=0.5, ticks=[-1, 0, 1], label=tr("Relative size"))
    return figure


def draw_weights(
    axes: Axes, channels: Sequence[str], weights: np.ndarray, largest: float = 1.0
) -> None:
    """One panel for `weights` (channels,), on a scale that ends at ±`largest`."""
    places = places_of(channels)
    if places is None:
        _draw_bars(axes, channels, weights, largest)
    else:
        _draw_head(axes, channels, places, weights / largest)


def add_scale(panels: Sequence[Axes], channels: Sequence[str], largest: float, label: str) -> None:
    """A colour bar beside panels of `draw_weights`. Bars have a scale of their own to label."""
    if places_of(channels) is None:
        panels[0].set_ylabel(label)
    else:
        colours = ScalarMappable(Normalize(-largest, largest), COLOURS.cmap)
        panels[0].figure.colorbar(colours, ax=panels, shrink=0.6, label=label)


def _draw_bars(axes: Axes, channels: Sequence[str], weights: np.ndarray, largest: float) -> None:
    axes.bar(range(len(channels)), weights, color=BLUE)
    axes.axhline(0, color=GREY, linewidth=0.6)
    named = range(0, len(channels), 1 + (len(channels) - 1) // MOST_NAMES)
    labels = [channels[index][:12] for index in named]
    axes.set_xticks(named, labels, rotation=90, fontsize=8, parse_math=False)
    axes.set(ylim=(-1.1 * largest, 1.1 * largest), yticks=[-largest, 0, largest])
    axes.spines[["top", "right"]].set_visible(False)


def _draw_head(
    axes: Axes, channels: Sequence[str], places: np.ndarray, weights: np.ndarray
) -> None:
    edge = max(1.0, float(np.hypot(*places.T).max()) + 0.05)
    line = np.linspace(-edge, edge, 80)
    grid = np.stack(np.meshgrid(line, line), axis=-1).reshape(-1, 2)
    values = RBFInterpolator(places, weights, kernel="linear", smoothing=1e-6)(grid)
    opacity = np.clip(2 - 2 * KDTree(places).query(grid)[0] / REACH, 0, 1)
    image = axes.imshow(
        COLOURS.to_rgba(values, opacity).reshape(line.size, line.size, 4),
        origin="lower",
        extent=(-edge, edge, -edge, edge),
        interpolation="bilinear",
    )
    image.set_clip_path(Circle((0, 0), edge, transform=axes.transData))
    axes.add_patch(Circle((0, 0), 1, fill=False, color=INK))
    axes.plot([-0.13, 0, 0.13], [0.99, 1.14, 0.99], color=INK, linewidth=1)
    inks = ["white" if abs(weight) > 0.65 else INK for weight in weights]
    if len(channels) > MOST_NAMES:
        axes.scatter(places[:, 0], places[:, 1], s=2, c=inks)
    else:
        for name, (x, y), ink in zip(channels, places, inks, strict=True):
            axes.text(x, y, name, color=ink, fontsize=7, ha="center", va="center")
    axes.set(xlim=(-1.03 * edge, 1.03 * edge), ylim=(-1.03 * edge, 1.17 * edge))
    axes.set_axis_off()
