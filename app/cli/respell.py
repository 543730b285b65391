"""`evoke evaluate --respell`: how fast the person of a recording would write a new text."""

import argparse
from dataclasses import asdict, replace
from typing import TYPE_CHECKING

from app.cli import decode
from app.cli.arguments import positive_number, read_recordings, whole_number
from app.cli.outcome import Outcome, say
from assets.translations import tr
from processing.errors import DataError

if TYPE_CHECKING:
    from processing.p300.decisions import Stopping
    from processing.p300.respelling import Respelling

OPTIONS = ("language", "layout", "schedule", "threshold", "attention", "seed")


def add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("re-spelling, to compare the speller's settings").add_argument
    add("--respell", metavar="TEXT", help="write TEXT with epochs drawn from the recording")
    add("--language", type=str.lower, metavar="L", help="en (the default), fr or none")
    add("--layout", metavar="NAME", help="writing (the default), classic or a layout file")
    add("--schedule", type=str.lower, help="adaptive (the default), checkerboard or rows")
    add("--threshold", type=_probability, metavar="P", help="how sure a selection must be")
    add(
        "--attention",
        type=str.lower,
        choices=("on", "off"),
        help="select only while the writer is seen to attend (default: on)",
    )
    add("--seed", type=whole_number, metavar="N", help="for the flashes and draws (default: 0)")


def refuse_options(arguments: argparse.Namespace) -> None:
    for name in OPTIONS:
        if getattr(arguments, name) is not None:
            raise DataError(
                tr("--{name} is for re-spelling. Add --respell TEXT, or leave it out.", name=name)
            )


def run(arguments: argparse.Namespace) -> Outcome:
    import numpy as np

    from processing.language.layout import load_layout
    from processing.language.model import load_language_model
    from processing.p300.drawn import DrawnSpeller, responses_in
    from processing.p300.respelling import Writer
    from processing.provenance import is_unseen

    if not arguments.model:
        raise DataError(tr("Re-spelling needs the person's model. Name it with --model."))
    schedule = arguments.schedule or ("rows" if arguments.repetitions else "adaptive")
    stopping = _stopping(arguments, schedule)
    language, layout_name = arguments.language or "en", arguments.layout or "writing"
    predictor = None if language == "none" else load_language_model(language)
    writer = Writer(arguments.respell, load_layout(layout_name, language), predictor)
    recordings = read_recordings(arguments)
    model = decode.chosen_model(arguments, recordings[0])
    responses = responses_in(recordings, model)

    warnings = [*model.warnings, *(warning for own in recordings for warning in own.warnings)]
    if not all(is_unseen(recording, model) for recording in recordings):
        warnings.append(
            tr(
                "The model may have been trained on this recording, which would make the speed "
                "too high. Re-spell with a recording made after calibration."
            )
        )
    if not writer.can_delete:
        warnings.append(
            tr("This layout cannot delete, so the operator is taken to undo mistakes at once.")
        )
    for warning in warnings:
        say(warning)
    seed = arguments.seed or 0
    speller = DrawnSpeller(responses, schedule, stopping, np.random.default_rng(seed))
    result = writer.respell(speller)
    settings = {"language": language, "layout": layout_name, "schedule": schedule, "seed": seed}
    data = {
        "characters_per_minute": result.characters_per_minute,
        **asdict(result),
        "target_epochs": len(responses.targets),
        "other_epochs": len(responses.others),
        "settings": settings | asdict(stopping),
        "paradigm": model.paradigm,
        "warnings": warnings,
    }
    return Outcome(_in_words(result), data)


def _stopping(arguments: argparse.Namespace, schedule: str) -> "Stopping":
    from processing.p300.respelling import WRITING

    if arguments.repetitions and arguments.threshold:
        raise DataError(tr("Give --repetitions or --threshold, not both."))
    if arguments.repetitions and schedule == "adaptive":
        raise DataError(
            tr("Adaptive flashes do not repeat. Leave out --repetitions, or change --schedule.")
        )
    return replace(
        WRITING,
        threshold=arguments.threshold or WRITING.threshold,
        repetitions=arguments.repetitions,
        needs_attention=arguments.attention != "off",
    )


def _in_words(result: "Respelling") -> str:
    lines = [
        tr(
            "Re-spelled at {speed:.1f} correct characters a minute.",
            speed=result.characters_per_minute,
        ),
        tr(
            "Selections: {count}, of {flashes:.0f} flashes each. Wrong: {wrong}. Empty: {empty}.",
            count=result.selections,
            flashes=result.flashes / result.selections,
            wrong=result.wrong_selections,
            empty=result.empty_selections,
        ),
        tr("Re-spelling ignores how flashes affect each other: live writing may be slower."),
    ]
    if not result.finished:
        lines.insert(
            0, tr("The text could not be finished. Try other settings, or calibrate again.")
        )
    return "\n".join(lines)


def _probability(word: str) -> float:
    if (number := positive_number(word)) >= 1:
        raise argparse.ArgumentTypeError(
            f"expected a probability below 1, such as 0.9, not {word!r}"
        )
    return number
