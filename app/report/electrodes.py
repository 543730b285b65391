"""The raw signal of a session: each electrode's quality, and its spectrum."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure
from scipy.signal import welch

from app.report.sections import BLUE, GREY, Picture, Section, new_figure
from assets.translations import tr
from hardware.quality import Quality, assess
from processing.recording import Recording

STRETCH_S = 4.0
SHORTEST_S = 2.0
MOST_STRETCHES = 30
TOLERATED = 0.25
"""The share of stretches in which an electrode may be poor: people blink, swallow and move."""
MOST_NAMED = 10
HIGHEST_HZ = 70.0


@dataclass(frozen=True)
class Electrodes:
    """`poor` gives each fault's electrodes, with the share of the time that each was not good."""

    count: int
    poor: dict[Quality, dict[str, float]]

    @classmethod
    def of(cls, recordings: Sequence[Recording]) -> "Electrodes":
        seen: dict[str, Counter[Quality]] = defaultdict(Counter)
        for recording in recordings:
            for stretch_uv in _stretches(recording):
                qualities = assess(stretch_uv, recording.info.rate_hz)
                for name, quality in zip(recording.info.eeg_channels, qualities, strict=True):
                    seen[name][quality] += 1
        poor: dict[Quality, dict[str, float]] = {}
        for name, counts in seen.items():
            total = counts.total()
            share = 1 - counts.pop(Quality.GOOD, 0) / total
            if share > TOLERATED:
                poor.setdefault(counts.most_common(1)[0][0], {})[name] = share
        return cls(len(seen), poor)

    def section(self) -> Section:
        sentence = tr(
            "{good} of {all} electrodes were good at least {share:.0%} of the time.",
            good=self.count - sum(map(len, self.poor.values())),
            all=self.count,
            share=1 - TOLERATED,
        )
        if not self.count:
            sentence = tr("There is too little EEG to judge the electrodes.")
        facts = tuple(
            (
                quality.word.capitalize(),
                _listed(
                    [
                        tr("{name} ({share:.0%} of the time)", name=n, share=s)
                        for n, s in own.items()
                    ]
                ),
            )
            for quality, own in self.poor.items()
        )
        return Section(tr("Signal quality"), (sentence,), facts)

    def remedies(self) -> tuple[str, ...]:
        return tuple(
            tr("{electrodes}: {remedy}", electrodes=_listed(list(own)), remedy=quality.remedy)
            for quality, own in self.poor.items()
        )


def spectrum_sections(recordings: Sequence[Recording]) -> tuple[Section, ...]:
    """The spectrum of the longest recording, if it is long enough to have one."""
    longest = max(recordings, key=lambda recording: recording.duration_s, default=None)
    if longest is None or not any(np.isfinite(own).any() for own in _stretches(longest)):
        return ()
    caption = tr(
        "The raw EEG of the longest recording. A peak near 10 Hz is the alpha rhythm, and one at "
        "50 or 60 Hz is the mains. A line far from the others is a poor electrode."
    )
    picture = Picture.of(spectrum_figure(longest), caption)
    return (Section(tr("Spectrum of the signal"), pictures=(picture,)),)


def spectrum_figure(recording: Recording) -> Figure:
    rate_hz = recording.info.rate_hz
    powers = []
    for stretch_uv in _stretches(recording):
        finite_uv = np.nan_to_num(stretch_uv, posinf=0, neginf=0)
        hz, power = welch(finite_uv, rate_hz, nperseg=int(SHORTEST_S * rate_hz))
        powers.append(power)
    shown = (hz >= 1) & (hz <= HIGHEST_HZ)
    power_db = 10 * np.log10(np.maximum(np.median(powers, axis=0)[:, shown], 1e-6))
    figure = new_figure(2.5)
    axes = figure.subplots()
    lines = axes.plot(hz[shown], power_db.T, color=GREY, lw=0.5, alpha=0.6)
    (median,) = axes.plot(hz[shown], np.median(power_db, axis=0), color=BLUE, lw=1.6)
    axes.set(xlabel=tr("Frequency (Hz)"), ylabel=tr("Power (dB)"))
    axes.margins(x=0)
    axes.spines[["top", "right"]].set_visible(False)
    names = tr("Each electrode"), tr("Median")
    figure.legend([lines[0], median], names, loc="outside upper center", ncols=2, frameon=False)
    return figure


def _stretches(recording: Recording) -> Iterator[np.ndarray]:
    """(EEG channels, samples), spread evenly over the recording."""
    rate_hz, total = recording.info.rate_hz, recording.times_s.size
    length, rows = min(round(STRETCH_S * rate_hz), total), recording.info.eeg_rows
    if rows and length >= max(SHORTEST_S * rate_hz, 16):
        count = min(total // length, MOST_STRETCHES)
        for start in np.linspace(0, total - length, count, dtype=int):
            yield recording.samples_uv[rows, start : start + length].astype(float)


def _listed(names: Sequence[str]) -> str:
    first = ", ".join(names[:MOST_NAMED])
    if len(names) <= MOST_NAMED:
        return first
    return tr("{names} and {count} more", names=first, count=len(names) - MOST_NAMED)
