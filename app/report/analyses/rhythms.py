"""The signal's rhythms: spectra, and each class's power by time and frequency."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from matplotlib.axes import Axes

from app.report.analyses import AnalysisOptions
from app.report.analyses.choices import basis, chosen_row, class_title
from app.report.analyses.sheet import Sheet, blank_figure, line_style
from app.report.sections import GREY, INK
from assets.translations import tr
from processing.analysis.epochs import Epochs, labelled_epochs
from processing.analysis.events import SUSTAINED, cued_kind, require_cued_kind, response_s
from processing.analysis.responses import r_squared
from processing.analysis.spectra import decibels, power_spectrum, recorded_spectrum, time_frequency
from processing.channels import shared_channels
from processing.recording import Recording

BAND_HZ = (0.5, 60.0)
EPOCH_RATE_HZ = 128.0
SHOWN_HZ = 40.0
"""Above this, the band-pass of the epochs bends their spectra."""
WHOLE_SHOWN_HZ = 100.0
ALPHA_HZ = (8.0, 13.0)
MOST_MAPS = 6


def spectra(recordings: Sequence[Recording], options: AnalysisOptions) -> Sheet:
    channels = shared_channels(recordings)
    frequencies_hz, power = recorded_spectrum(recordings, channels)
    alpha = (ALPHA_HZ[0] <= frequencies_hz) & (frequencies_hz <= ALPHA_HZ[1])
    alpha_shares = power[:, alpha].sum(axis=1) / (power[:, 4:].sum(axis=1) + 1e-12)
    row = chosen_row(channels, options.channel, int(alpha_shares.argmax()))
    kind = cued_kind(recordings)
    figure = blank_figure()
    panels = figure.subplots(1, 2 if kind else 1, squeeze=False).ravel()
    sentences, rows = [], []
    if kind:
        epochs = _epochs(recordings, kind, 0.0)
        class_hz, each = _epoch_spectra(epochs)
        if options.channel is None:
            row = channels.index(epochs.channels[_most_telling(epochs, each)])
        sentences += basis(epochs)
        for number, name in enumerate(epochs.classes):
            mean = each[epochs.labels == name].mean(axis=0)
            rows += _spectrum_rows(name, epochs.channels, class_hz, mean)
            if channels[row] in epochs.channels:
                level_db = decibels(mean[epochs.channels.index(channels[row])])
                panels[1].plot(class_hz, level_db, label=class_title(name), **line_style(number))
        _label(panels[1], tr("{channel}, by class", channel=channels[row][:20]), class_hz[-1])
    shown = (frequencies_hz > 0) & (frequencies_hz <= WHOLE_SHOWN_HZ)
    levels_db = decibels(power[:, shown])
    alive = power.any(axis=1)
    panels[0].plot(frequencies_hz[shown], levels_db[alive].T, color=GREY, lw=0.5, alpha=0.5)
    panels[0].plot(frequencies_hz[shown], levels_db[row], color=INK, label=f" {channels[row][:20]}")
    _label(panels[0], tr("Every channel, whole recording"), frequencies_hz[shown][-1])
    sentences.insert(
        0,
        tr(
            "Each grey line is one channel's spectrum, and the dark one is {channel}.",
            channel=channels[row],
        ),
    )
    headings = "class", "channel", "frequency_hz", "power_uv2_per_hz"
    whole = _spectrum_rows("", channels, frequencies_hz, power)
    return Sheet(sentences, figure, [headings, *whole, *rows])


def power_by_time(recordings: Sequence[Recording], options: AnalysisOptions) -> Sheet:
    kind = require_cued_kind(recordings)
    window_s = 1.0 if kind in SUSTAINED else 0.25
    epochs = _epochs(recordings, kind, window_s / 2 + 0.1)
    row = chosen_row(
        epochs.channels, options.channel, _most_telling(epochs, _epoch_spectra(epochs)[1])
    )
    powers = {}
    for name in epochs.classes:
        own_uv = epochs.samples_uv[epochs.labels == name, row]
        frequencies_hz, middles_s, powers[name] = time_frequency(own_uv, EPOCH_RATE_HZ, window_s)
    times_ms = 1000 * (middles_s + epochs.times_s[0])
    shown = (frequencies_hz >= 1 / window_s) & (frequencies_hz <= SHOWN_HZ)
    usual_db = decibels(np.mean(list(powers.values()), axis=(0, 2)))[:, None]
    changes_db = {name: (decibels(own) - usual_db)[shown] for name, own in powers.items()}
    largest_db = max(float(np.abs(own).max()) for own in changes_db.values()) or 1.0
    count = min(len(powers), MOST_MAPS)
    lines = 1 if count < 4 else 2
    figure = blank_figure()
    panels = figure.subplots(lines, ceil(count / lines), sharex=True, sharey=True).ravel()
    for axes, (name, own_db) in zip(panels, changes_db.items(), strict=False):
        mesh = axes.pcolormesh(
            times_ms, frequencies_hz[shown], own_db, cmap="RdBu_r", rasterized=True
        )
        mesh.set_clim(-largest_db, largest_db)
        axes.set_title(f"{class_title(name)}, {epochs.channels[row][:20]}")
    for axes in panels[count:]:
        axes.set_axis_off()
    figure.colorbar(mesh, ax=panels, shrink=0.7, label=tr("Change in power (dB)"))
    figure.supxlabel(tr("Time after the onset (ms)"), fontsize=10)
    figure.supylabel(tr("Frequency (Hz)"), fontsize=10)
    sentence = tr(
        "Power on {channel} in windows of {window:g} s, against each frequency's mean over all "
        "classes and times. Red is more, and blue is less.",
        channel=epochs.channels[row],
        window=window_s,
    )
    rows = [
        (name, epochs.channels[row], at_hz, at_ms, powers[name][shown][line, column], change_db)
        for name, own_db in changes_db.items()
        for line, at_hz in enumerate(frequencies_hz[shown])
        for column, (at_ms, change_db) in enumerate(zip(times_ms, own_db[line], strict=True))
    ]
    headings = "class", "channel", "frequency_hz", "time_ms", "power_uv2_per_hz", "change_db"
    return Sheet([sentence, *basis(epochs)], figure, [headings, *rows])


def _epochs(recordings: Sequence[Recording], kind: str, margin_s: float) -> Epochs:
    times_s = np.arange(-margin_s, response_s(recordings, kind) + margin_s, 1 / EPOCH_RATE_HZ)
    return labelled_epochs(recordings, kind, BAND_HZ, times_s)


def _epoch_spectra(epochs: Epochs) -> tuple[np.ndarray, np.ndarray]:
    """The frequencies shown, and (epochs, channels, frequencies)."""
    frequencies_hz, power = power_spectrum(epochs.samples_uv, EPOCH_RATE_HZ)
    shown = (frequencies_hz > 0) & (frequencies_hz <= SHOWN_HZ)
    return frequencies_hz[shown], power[..., shown]


def _most_telling(epochs: Epochs, power: np.ndarray) -> int:
    return int(r_squared(decibels(power), epochs.labels).max(axis=1).argmax())


def _label(axes: Axes, title: str, last_hz: float) -> None:
    axes.set(title=title, xlabel=tr("Frequency (Hz)"), ylabel="dB (1 µV²/Hz)", xlim=(0, last_hz))
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper right")


def _spectrum_rows(
    name: str, channels: Sequence[str], frequencies_hz: np.ndarray, power: np.ndarray
) -> list[tuple]:
    return [
        (name, channel, at_hz, value)
        for channel, values in zip(channels, power, strict=True)
        for at_hz, value in zip(frequencies_hz, values, strict=True)
    ]
