"""From settings to a signal that flows."""

from collections.abc import Callable

from app.errors import SessionError
from app.session.settings import Settings, SourceSettings
from assets.translations import tr
from hardware.acquisition import Acquisition
from hardware.clock import Clock
from hardware.sources.brainflow import BrainFlowSource
from hardware.sources.lsl import LslSource
from hardware.sources.relabelled import Relabelled
from hardware.sources.simulator.caps import wearing
from hardware.sources.simulator.subject import Subject
from hardware.sources.source import Source

_PRACTICE_PHOTODIODE_S = 0.014


def source_of(chosen: SourceSettings, clock: Clock, uid: str | None = None) -> Source:
    """`uid` tells LSL streams of one name apart."""
    if chosen.kind == "lsl":
        return LslSource(chosen.name, uid)
    if chosen.kind == "brainflow":
        return BrainFlowSource(chosen.name, chosen.port)
    if chosen.kind == "simulator":
        subject = Subject(strength=chosen.strength, photodiode_delay_s=_PRACTICE_PHOTODIODE_S)
        return wearing(chosen.name, subject, clock)
    raise SessionError(tr("Choose where the signal comes from, then connect."))


def open_acquisition(build: Callable[[], Source], settings: Settings, clock: Clock) -> Acquisition:
    source, montage = build(), settings.montage
    labelled = Relabelled(
        source, montage.stream, montage.channels, montage.auxiliary, montage.scale
    )
    acquisition = Acquisition(labelled, clock)
    try:
        acquisition.open()
        # Other recorders need the markers; but without LSL in use, nothing leaves unasked.
        if settings.timing.publish_markers or isinstance(source, LslSource):
            acquisition.publish_markers()
            acquisition.publish_decisions()
    except BaseException:
        acquisition.close()
        raise
    return acquisition
