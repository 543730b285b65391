"""The cursor task's part of the report."""

from app.report.cursor_figures import paths_figure, screening_figure, spectra_figure, target_name
from app.report.sections import Picture, Section, model_facts
from app.report.verdicts import cursor_verdict as verdict
from assets.translations import tr
from processing.cursor.flights import Score, flights_in
from processing.cursor.spectra import flight_epochs, left_out
from processing.cursor.stored import band_of, uncalibrated_model
from processing.cursor.words import score_text
from processing.errors import DataError
from processing.model_file import Model
from processing.recording import Recording

__all__ = ["verdict"]


def advice(model: Model) -> tuple[str, ...]:
    return {
        "good": (tr("Practise in short sessions. Add a target once nine balls in ten hit."),),
        "info": (tr("If the hit rate stays near chance, calibrate to find a better electrode."),),
        "warning": (
            tr("Check C3 and C4. Ask the subject to imagine how the movement feels, not its look."),
        ),
    }[verdict(model).level]


def sections(model: Model) -> tuple[Section, ...]:
    if not {"correlations", "spectra"} <= model.arrays.keys():
        return ()
    basis = tr(
        "The AUC comes from {trials} trials, each scored at an electrode and band that were "
        "chosen without it.",
        trials=model.scores["trials"],
    )
    facts = ((tr("Mean AUC (0.5 is chance)"), f"{model.scores['auc']:.2f}"), *model_facts(model))
    picture = Picture.of(
        screening_figure(model),
        tr(
            "Left: how well the power follows the target; the frame marks the choice. "
            "Right: the spectrum there, with the chosen band shaded."
        ),
    )
    return (Section(tr("Screening of the mu rhythm"), (basis,), facts, (picture,)),)


def recording_outcome(number: int, recording: Recording) -> str:
    score = Score.of(flights_in(recording.markers))
    if not score.trials:
        return ""
    return tr("Cursor (recording {number}): {outcome}", number=number, outcome=score_text(score))


def recording_facts(recording: Recording) -> tuple[tuple[str, str], ...]:
    landed = [own for own in flights_in(recording.markers) if own.landed]
    if not landed:
        return ()
    facts = [(tr("Hit rate"), score_text(Score.of(landed)))]
    for target, targets in sorted({(own.target, own.launch.targets) for own in landed}):
        score = Score.of([f for f in landed if (f.target, f.launch.targets) == (target, targets)])
        facts.append((target_name(target, targets), tr("{hits} of {trials} hit", **vars(score))))
    return tuple(facts)


def recording_pictures(recording: Recording) -> tuple[Picture, ...]:
    landed = [own for own in flights_in(recording.markers) if own.landed]
    if not landed:
        return ()
    caption = tr("Each ball's path toward the shaded target. Dashed paths missed.")
    # The recording of a replay holds the old heights among the new.
    replayed = recording.about.get("task") == "replay"
    paths = () if replayed else (Picture.of(paths_figure(landed), caption),)
    try:
        return (*paths, *_spectra(recording))
    except DataError:  # An export may lack the channels.
        return paths


def _spectra(recording: Recording) -> tuple[Picture, ...]:
    usual = uncalibrated_model(recording.info)
    channels = recording.about.get("laplacian", usual.channels)
    epochs = flight_epochs(recording, channels)
    if not epochs or channels[0] in (broken := left_out(epochs)):
        return ()
    working = [name for name in channels if name not in broken]
    figure = spectra_figure(epochs, working, recording.about.get("band_hz", band_of(usual)))
    caption = tr(
        "The spectrum during the flights, by target. The shaded band steered the ball: "
        "the further apart the lines are there, the better the control."
    )
    return (Picture.of(figure, caption),)
