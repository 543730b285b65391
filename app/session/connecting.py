"""How a visit connects. Each function is a method of `Visit`."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from app.errors import SessionError
from app.notice import Notice
from app.session.connection import open_acquisition, source_of
from app.session.errands import nothing
from app.session.settings import MontageSettings, SourceSettings
from assets.translations import tr
from hardware.acquisition import Acquisition
from hardware.sources.source import Source
from processing.recording import SignalInfo

if TYPE_CHECKING:
    from app.session.visit import Visit


def connect(
    visit: "Visit", build: Callable[[], Source], then: Callable[[], None] = nothing
) -> None:
    """Building and opening a source may take seconds, so both happen in the background."""
    visit.disconnect()
    visit.build_source = build

    def connected(acquisition: Acquisition) -> None:
        visit.acquisition = acquisition
        if warnings := acquisition.source.warnings:
            visit.notice = Notice("warning", " ".join(warnings))
        if visit.rig.threaded:
            acquisition.start()
        then()

    opening = partial(open_acquisition, build, visit.settings, visit.rig.clock)
    visit.in_background(tr("Connecting…"), opening, connected, Acquisition.close)


def connect_to(
    visit: "Visit",
    source: SourceSettings,
    then: Callable[[], None] = nothing,
    uid: str | None = None,
) -> None:
    """Connect, and remember where to for the next visit."""
    visit.settings = replace(visit.settings, source=source)
    visit.connect(partial(source_of, source, visit.rig.clock, uid), then)


def use_montage(visit: "Visit", montage: MontageSettings) -> None:
    montage = replace(montage, stream=visit.signal_info().name)
    visit.settings = replace(visit.settings, montage=montage)
    if visit.build_source:
        visit.connect(visit.build_source)


def disconnect(visit: "Visit") -> None:
    visit.require_idle()
    if visit.acquisition:
        visit.acquisition.close()
        visit.acquisition = None


def signal_info(visit: "Visit") -> SignalInfo:
    if not visit.acquisition:
        raise SessionError(tr("There is no signal yet. Connect first."))
    return visit.acquisition.info
