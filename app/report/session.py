"""A session's report, as one HTML file that needs nothing else."""

from collections.abc import Mapping, Sequence
from importlib.metadata import version
from importlib.resources import files
from pathlib import Path
from typing import Any, Protocol

from jinja2 import Environment, StrictUndefined

from app.errors import SessionError
from app.report import p300, ssvep
from app.report.sections import Picture, Section
from app.session.home import write_atomically
from assets.translations import tr
from processing.markers import FRAME_DROPPED, SIGNAL_GAP
from processing.model_file import Model
from processing.recording import Recording


class ParadigmReport(Protocol):
    """A module that words and draws one paradigm's results."""

    def outcome(self, model: Model, recordings: Sequence[Recording]) -> tuple[str, ...]:
        """The session in a few sentences, the verdict first."""

    def sections(self, model: Model) -> tuple[Section, ...]:
        """What calibration found."""

    def recording_facts(self, recording: Recording) -> tuple[tuple[str, str], ...]:
        """What the subject did in one recording."""

    def recording_pictures(self, recording: Recording) -> tuple[Picture, ...]:
        """The same, drawn."""


PARADIGMS: Mapping[str, ParadigmReport] = {"p300": p300, "ssvep": ssvep}


def write_report(
    path: Path | str, model: Model, recordings: Sequence[Recording], simulated: bool = False
) -> None:
    if model.paradigm not in PARADIGMS:
        raise SessionError(
            tr("There is no report for the paradigm {name}. Update Evoke.", name=model.paradigm)
        )
    paradigm = PARADIGMS[model.paradigm]
    sections = [
        Section(tr("Outcome"), paradigm.outcome(model, recordings), warnings=model.warnings),
        *paradigm.sections(model),
        *(_recording_section(number, own, paradigm) for number, own in enumerate(recordings, 1)),
    ]
    template = files("app.report").joinpath("report.html").read_text(encoding="utf-8")
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    page = environment.from_string(template).render(
        title=tr("Session report (simulated)") if simulated else tr("Session report"),
        notice=tr("Simulated: this EEG comes from a program, not a person.") if simulated else "",
        sections=sections,
        note=tr("Note:"),
        footer=tr(
            "Made by Evoke {version}. Evoke is not a certified medical device.",
            version=version("evoke-bci"),
        ),
    )
    write_atomically(Path(path), page.encode(errors="replace"))


def _recording_section(number: int, recording: Recording, paradigm: ParadigmReport) -> Section:
    titles = {
        "calibration": tr("Recording {number}: calibration", number=number),
        "copy": tr("Recording {number}: copy spelling", number=number),
        "free": tr("Recording {number}: free spelling", number=number),
        "game": tr("Recording {number}: game", number=number),
        "practice": tr("Recording {number}: practice", number=number),
        "keyboard": tr("Recording {number}: keyboard game", number=number),
    }
    minutes, seconds = divmod(round(recording.duration_s), 60)
    signal = tr(
        "{minutes} min {seconds} s, {channels} channels at {rate:.0f} Hz",
        minutes=minutes,
        seconds=seconds,
        channels=len(recording.info.eeg_channels),
        rate=recording.info.rate_hz,
    )
    display = recording.about.get("display") or {}
    facts = [*paradigm.recording_facts(recording), (tr("EEG"), signal)]
    facts.append((tr("Gaps in the signal"), _losses(recording, SIGNAL_GAP)))
    facts.append((tr("Display"), _timing(display)))
    if display:
        facts.append((tr("Dropped frames"), _losses(recording, FRAME_DROPPED)))
    return Section(
        titles.get(str(recording.about.get("task")), tr("Recording {number}", number=number)),
        facts=tuple(facts),
        pictures=paradigm.recording_pictures(recording),
        warnings=(*recording.warnings, *display.get("warnings", ())),
    )


def _timing(display: Mapping[str, Any]) -> str:
    if not display:
        return tr("Not recorded")
    if display["frame_locked"]:
        return tr("Frame-locked at {rate:.1f} Hz", rate=display["refresh_hz"])
    return tr("Not frame-locked: paced by the clock at {rate:.0f} Hz", rate=display["refresh_hz"])


def _losses(recording: Recording, text: str) -> str:
    lost_s = [marker.duration_s for marker in recording.markers if marker.text == text]
    if not lost_s:
        return tr("None")
    return tr("{count} time(s), {lost:.2f} s in all", count=len(lost_s), lost=sum(lost_s))
