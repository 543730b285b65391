"""A session's report: a page for the clinician, then the figures, then each recording."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Protocol

from app.errors import PLAIN_ERRORS, SessionError
from app.notice import Notice
from app.report import auditory, cursor, errp, fingers, hexospell, imagery, movement, p300, ssvep
from app.report.document import require_report_path, write_document
from app.report.electrodes import Electrodes, spectrum_sections
from app.report.latency import latency_sections
from app.report.sections import Picture, Section, duration_text
from app.report.timing import shared_warnings, stimulus_warnings, timing_facts, timing_remedies
from app.task_names import task_names
from assets.translations import tr
from processing.model_file import Model
from processing.offline import other_paradigm
from processing.paradigms import Options, kind_of, marked_paradigm, paradigm_named
from processing.provenance import is_unseen
from processing.recording import Recording

_LABELLED_KINDS = ("cue", "stimulus", "ssvep", "feedback", "imagery")
MOST_OUTCOMES = 4
TIRING_S = 30 * 60


class TaskReport(Protocol):
    """A module that words and draws one task's results.

    It has nothing to say of another task's recording.
    """

    def recording_outcome(self, number: int, recording: Recording) -> str:
        """What the subject did in one recording, in a sentence."""

    def recording_facts(self, recording: Recording) -> tuple[tuple[str, str], ...]:
        """The same, in full."""

    def recording_pictures(self, recording: Recording) -> tuple[Picture, ...]:
        """The same, drawn."""


class ParadigmReport(TaskReport, Protocol):
    """One that also speaks of a kind of model."""

    def verdict(self, model: Model) -> Notice:
        """The calibration in one sentence."""

    def advice(self, model: Model) -> tuple[str, ...]:
        """What to try next."""

    def sections(self, model: Model) -> tuple[Section, ...]:
        """What calibration found."""


PARADIGMS: Mapping[str, ParadigmReport] = {
    "p300": p300,
    "ssvep": ssvep,
    "errp": errp,
    "movement": movement,
    "imagery": imagery,
    "auditory": auditory,
    "cursor": cursor,
    "fingers": fingers,
}
"""By kind of model."""
TASKS: Sequence[TaskReport] = (*PARADIGMS.values(), hexospell)


def write_report(
    path: Path | str,
    model: Model | None,
    recordings: Sequence[Recording],
    simulated: bool = False,
    *,
    subject: str = "",
    notes: str = "",
    warnings: Sequence[str] = (),
) -> None:
    """Write HTML or PDF, by the suffix. Without a model there is no estimate of accuracy."""
    require_report_path(Path(path))
    if model and kind_of(model) not in PARADIGMS:
        raise SessionError(
            tr("There is no report for the paradigm {name}. Update Evoke.", name=model.paradigm)
        )
    # A keyboard game may carry a stand-in for a signal.
    with_eeg = [own for own in recordings if own.about.get("task") != "keyboard"]
    electrodes = Electrodes.of(with_eeg)
    advice = [*electrodes.remedies(), *timing_remedies(recordings)]
    if sum(recording.duration_s for recording in recordings) > TIRING_S:
        advice.append(
            tr("The tasks took over half an hour, which tires most people. Plan a break.")
        )
    if model:
        advice += PARADIGMS[kind_of(model)].advice(model)
    else:
        advice.append(tr("Record a calibration to learn how well this person can be decoded."))
    timing = Section(
        tr("Timing"), facts=timing_facts(recordings), warnings=shared_warnings(recordings)
    )
    summary = [
        _what_was_done(subject, recordings),
        _how_well(model, recordings, warnings),
        electrodes.section(),
        timing,
        Section(tr("What to try next"), tuple(advice)),
    ]
    if notes.strip():
        summary.append(Section(tr("Notes"), (notes.strip(),)))
    details = [
        *(PARADIGMS[kind_of(model)].sections(model) if model else ()),
        *latency_sections(with_eeg),
        *spectrum_sections(with_eeg),
        *(_recording_section(number, own, timing) for number, own in enumerate(recordings, 1)),
    ]
    simulated = simulated or any(own.about.get("simulated") for own in recordings)
    title = tr("Session report (simulated)") if simulated else tr("Session report")
    write_document(Path(path), title, summary, details, simulated)


def _what_was_done(subject: str, recordings: Sequence[Recording]) -> Section:
    durations_s: dict[str, list[float]] = {}
    for recording in recordings:
        durations_s.setdefault(_task_name(recording), []).append(recording.duration_s)
    facts = [(tr("Subject"), subject)] if subject else []
    for name, own_s in durations_s.items():
        time = duration_text(sum(own_s))
        several = tr("{count} recordings, {time} in all", count=len(own_s), time=time)
        facts.append((name, several if len(own_s) > 1 else time))
    nothing = () if recordings else (tr("Nothing was recorded."),)
    return Section(tr("What was done"), nothing, tuple(facts))


def _how_well(
    model: Model | None, recordings: Sequence[Recording], warnings: Sequence[str]
) -> Section:
    outcomes = []
    for number, recording in enumerate(recordings, 1):
        told = (own.recording_outcome(number, recording) for own in _speakers(recording))
        if sentence := "".join(told) or _offline_outcome(number, recording, model):
            outcomes.append(sentence)
    if (earlier := len(outcomes) - MOST_OUTCOMES) > 0:
        more = tr("{count} earlier result(s) are at the end of this report.", count=earlier)
        outcomes = [more, *outcomes[earlier:]]
    verdict = tr("There is no model, so there is no estimate of accuracy.")
    if model:
        verdict = PARADIGMS[kind_of(model)].verdict(model).text
        warnings = (*warnings, *model.warnings)
        if model.scores:
            outcomes.insert(0, tr("That comes from cross-validating the calibration."))
    return Section(
        tr("How well it went"), tuple(outcomes), warnings=tuple(warnings), verdict=verdict
    )


def _offline_outcome(number: int, recording: Recording, model: Model | None) -> str:
    """The model's score on a cued recording, only if it is known not to have learned from it."""
    if not model or not any(m.kind in _LABELLED_KINDS for m in recording.markers):
        return ""
    try:
        if other_paradigm([recording], model) or not is_unseen(recording, model):
            return ""
        scores = paradigm_named(model.paradigm).evaluate([recording], model, Options()).data
    except PLAIN_ERRORS as error:
        return tr("Recording {number} could not be scored. {reason}", number=number, reason=error)
    if scores.get("auc") is None:
        return ""
    if "accuracy" not in scores:
        return tr(
            "On recording {number}, which is new to the model, its AUC is {auc:.2f}.",
            number=number,
            auc=scores["auc"],
        )
    return tr(
        "On recording {number}, which is new to the model, it is right {accuracy:.0%} of the "
        "time (AUC {auc:.2f}).",
        number=number,
        accuracy=scores["accuracy"],
        auc=scores["auc"],
    )


def _speakers(recording: Recording) -> Sequence[TaskReport]:
    """Other tasks have cues and results too, which the speller's report would take for letters."""
    paradigm = recording.about.get("paradigm") or marked_paradigm([recording]) or "p300"
    return [own for own in TASKS if own is not p300 or paradigm in ("p300", "errp")]


def _task_name(recording: Recording) -> str:
    return task_names().get(str(recording.about.get("task")), tr("EEG recording"))


def _recording_section(number: int, recording: Recording, timing: Section) -> Section:
    """Its timing is given only where it differs from the session's `timing`."""
    signal = tr(
        "{time}, {channels} channels at {rate:.0f} Hz",
        time=duration_text(recording.duration_s),
        channels=len(recording.info.eeg_channels),
        rate=recording.info.rate_hz,
    )
    facts = [fact for own in _speakers(recording) for fact in own.recording_facts(recording)]
    own_timing = [fact for fact in timing_facts([recording]) if fact not in timing.facts]
    own_warnings = [own for own in stimulus_warnings(recording) if own not in timing.warnings]
    return Section(
        tr("Recording {number}: {task}", number=number, task=_task_name(recording))
        if str(recording.about.get("task")) in task_names()
        else tr("Recording {number}", number=number),
        facts=(*facts, (tr("EEG"), signal), *own_timing),
        pictures=tuple(
            one for own in _speakers(recording) for one in own.recording_pictures(recording)
        ),
        warnings=(*recording.warnings, *own_warnings),
    )
