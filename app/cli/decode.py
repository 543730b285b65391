"""Decode recordings as a live session would, without reading their cues."""

import argparse
from pathlib import Path

from app.cli.arguments import add_recordings, read_recordings, whole_number
from app.cli.outcome import Outcome, say
from assets.translations import tr
from processing.errors import DataError


def configure(parser: argparse.ArgumentParser) -> None:
    add_recordings(parser)
    parser.add_argument("--model", type=Path, help="a model made by evoke calibrate")
    parser.add_argument(
        "--repetitions",
        type=_repetitions,
        metavar="N",
        help="use exactly the first N flashes of each group, instead of stopping when sure",
    )


def run(arguments: argparse.Namespace) -> Outcome:
    from processing.model_file import load_model
    from processing.paradigms import Options, paradigm_named

    if arguments.model is None:
        raise DataError(
            tr("Decoding needs a model. Make one with evoke calibrate, and name it with --model.")
        )
    model = load_model(arguments.model)
    recordings = read_recordings(arguments)
    options = Options(repetitions=arguments.repetitions)
    findings = paradigm_named(model.paradigm).decode(recordings, model, options)
    warnings = [*model.warnings, *(warning for own in recordings for warning in own.warnings)]
    for warning in warnings:
        say(warning)
    warnings += findings.data.get("warnings", [])
    return Outcome(
        findings.text, {**findings.data, "paradigm": model.paradigm, "warnings": warnings}
    )


def _repetitions(word: str) -> int:
    count = whole_number(word)
    if not count:
        raise argparse.ArgumentTypeError("expected at least 1")
    return count
