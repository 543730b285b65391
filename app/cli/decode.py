"""Decode recordings as a live session would, without reading their cues."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli.arguments import add_recordings, positive_number, read_recordings, whole_number
from app.cli.calibrate import add_window
from app.cli.outcome import Outcome, say
from assets.translations import tr
from processing.errors import DataError

if TYPE_CHECKING:
    from processing.model_file import Model
    from processing.paradigms import Findings, Options
    from processing.recording import Recording

SPELLER = "p300"


def configure(parser: argparse.ArgumentParser) -> None:
    add_decoding(parser)
    parser.add_argument(
        "--language",
        type=str.lower,
        choices=("en", "fr"),
        help="speller: weigh the symbols by the text decoded so far",
    )
    parser.add_argument(
        "--adapt",
        action="store_true",
        help="speller: keep learning from confident selections (the model's file is not changed)",
    )
    parser.epilog = "Without --model, the speller learns from the flashes, without labels."


def add_decoding(parser: argparse.ArgumentParser) -> None:
    add_recordings(parser)
    parser.add_argument("--model", type=Path, help="a model made by evoke calibrate")
    parser.add_argument(
        "--repetitions",
        type=_repetitions,
        metavar="N",
        help="use exactly the first N flashes of each group, instead of stopping when sure",
    )
    parser.add_argument(
        "--frequencies",
        type=_frequencies,
        metavar="F,F,…",
        help="SSVEP without a model: the flicker's frequencies in Hz, such as 13,17,21",
    )
    add_window(parser)


def run(arguments: argparse.Namespace) -> Outcome:
    from processing.paradigms import Options, marked_paradigm, paradigm_named

    recordings = read_recordings(arguments)
    options = Options(
        repetitions=arguments.repetitions, language=arguments.language, adapt=arguments.adapt
    )
    warnings = [warning for own in recordings for warning in own.warnings]
    if arguments.model or arguments.frequencies:
        model = chosen_model(arguments, recordings[0])
        paradigm, warnings = model.paradigm, [*model.warnings, *warnings]
        if paradigm != SPELLER and (options.language or options.adapt):
            raise DataError(tr("--language and --adapt are for the speller. Leave them out."))
        findings = paradigm_named(paradigm).decode(recordings, model, options)
    elif marked_paradigm(recordings) == "cursor":
        from processing.cursor.stored import uncalibrated_model

        paradigm, model = "cursor", uncalibrated_model(recordings[0].info)
        findings = paradigm_named(paradigm).decode(recordings, model, options)
    else:
        paradigm, findings = SPELLER, _without_model(recordings, options)
    for warning in warnings:
        say(warning)
    warnings += findings.data.get("warnings", [])
    return Outcome(findings.text, {**findings.data, "paradigm": paradigm, "warnings": warnings})


def _without_model(recordings: "list[Recording]", options: "Options") -> "Findings":
    from processing.p300 import offline

    if not any(marker.kind == "flash" for own in recordings for marker in own.markers):
        raise DataError(
            tr(
                "Decoding needs a model. Make one with evoke calibrate, and name it with --model. "
                "For SSVEP, --frequencies will do instead."
            )
        )
    return offline.decode(recordings, None, options)


def chosen_model(
    arguments: argparse.Namespace, recording: "Recording", method: str = "default"
) -> "Model":
    """The one that `--model` names, or else an uncalibrated one for `--frequencies`."""
    from processing.model_file import load_model

    if not arguments.model:
        from processing.ssvep.calibration import uncalibrated_model
        from processing.ssvep.stored import DEFAULT_WINDOW_S

        window_s = arguments.window or DEFAULT_WINDOW_S
        return uncalibrated_model(arguments.frequencies, recording.info, window_s, method)
    if arguments.frequencies:
        raise DataError(
            tr("A model has its own frequencies. Give --model or --frequencies, not both.")
        )
    model = load_model(arguments.model)
    if arguments.window and arguments.window != model.settings.get("window_s"):
        raise DataError(
            tr("A model keeps its own window. Leave out --window, or calibrate again with it.")
        )
    return model


def _frequencies(words: str) -> list[float]:
    return [positive_number(word) for word in words.split(",")]


def _repetitions(word: str) -> int:
    count = whole_number(word)
    if not count:
        raise argparse.ArgumentTypeError("expected at least 1")
    return count
