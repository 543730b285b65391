"""Measures the screen's latency with a photodiode, and keeps it in the settings."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from app.notice import Notice
from app.protocols.latency import LatencyProbe
from app.session.run import Run, Task
from app.session.visit import Visit
from assets.translations import tr
from hardware.formats.reading import read_recording
from processing.latency import Latency, measure_latency
from stimuli.probe.commands import PATCH_FLASH
from stimuli.probe.scene import ProbeScene

SETTING = "timing.latency_ms"
STEADY_MS = 5.0
"""The most jitter of a screen that keeps to its frames. One in ten late at 60 Hz exceeds it."""
ROUNDING_MS = 2.0
"""A delay this far below zero is zero, as nearly as samples can tell."""


def measure(
    visit: Visit, channel: str, rng: np.random.Generator, then: Callable[[Latency], None]
) -> None:
    """Flash and record; then store the delay, unless the light came before its marker."""
    row = visit.signal_info().channels.index(channel)

    def measured(latency: Latency) -> None:
        if (delay_ms := _storable_ms(latency)) is not None:
            visit.settings = visit.settings.changed(SETTING, delay_ms)
        then(latency)

    def analyse(run: Run) -> None:
        visit.in_background(tr("Timing the flashes…"), partial(_read, run.path, row), measured)

    task = Task("latency", LatencyProbe(rng), ProbeScene, about={"photodiode": channel})
    # This task's markers must stay at the swap, or only what is left of the delay would be found.
    settings, visit.settings = visit.settings, visit.settings.changed(SETTING, 0)
    try:
        visit.start(task, analyse)
    finally:
        visit.settings = settings


def verdict(latency: Latency) -> Notice:
    delay_ms, jitter_ms = _storable_ms(latency), max(1000 * latency.jitter_s, 0.1)
    if delay_ms is None:
        text = tr(
            "The light seems to come {early:.0f} ms before its marker, so the amplifier's "
            "timestamps are early. Nothing was changed. Check the amplifier's program.",
            early=-1000 * latency.delay_s,
        )
        return Notice("problem", text)
    if jitter_ms > STEADY_MS:
        text = tr(
            "Unsteady: light comes {delay:.0f} ms after its marker, give or take {jitter:.1f} ms. "
            "Evoke now allows for the delay, but cannot for the jitter. Close other programs, "
            "turn off the monitor's picture enhancements, and measure again.",
            delay=delay_ms,
            jitter=jitter_ms,
        )
        return Notice("warning", text)
    text = tr(
        "Steady: light comes {delay:.0f} ms after its marker, give or take {jitter:.1f} ms. "
        "Evoke now allows for this delay.",
        delay=delay_ms,
        jitter=jitter_ms,
    )
    return Notice("good", text)


def _storable_ms(latency: Latency) -> float | None:
    delay_ms = round(1000 * latency.delay_s, 1)
    return max(delay_ms, 0.0) if delay_ms >= -ROUNDING_MS else None


def _read(path: Path, row: int) -> Latency:
    recording = read_recording(path)
    onsets_s = [marker.time_s for marker in recording.markers if marker.text == PATCH_FLASH]
    return measure_latency(recording.samples_uv[row], recording.times_s, onsets_s)
