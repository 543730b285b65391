"""Score against the cues: methods by cross-validation, or a model on new recordings."""

import argparse

from app.cli import calibrate, decode, respell
from app.cli.arguments import read_recordings
from app.cli.outcome import Outcome, say
from assets.translations import tr
from processing.errors import DataError


def configure(parser: argparse.ArgumentParser) -> None:
    decode.add_decoding(parser)
    parser.add_argument(
        "--method",
        nargs="+",
        action="extend",
        metavar="M",
        help="the methods to cross-validate, as listed by evoke calibrate --help; "
        "put the recordings before it",
    )
    calibrate.add_targets(parser)
    respell.add_options(parser)
    parser.epilog = (
        "With --model or --frequencies, the recordings are decoded and scored. With neither, "
        "each method is cross-validated on them, and no model is saved."
    )


def run(arguments: argparse.Namespace) -> Outcome:
    from processing.offline import evaluate
    from processing.paradigms import Options, paradigm_of

    if arguments.model and arguments.method:
        raise DataError(tr("A model has its own method. Give --model or --method, not both."))
    if arguments.respell is not None:
        return respell.run(arguments)
    respell.refuse_options(arguments)
    if arguments.repetitions and not arguments.model:
        raise DataError(
            tr("Cross-validation reports every number of repetitions. Leave out --repetitions.")
        )
    recordings = read_recordings(arguments)
    for recording in recordings:
        for warning in recording.warnings:
            say(warning)
    results = {}
    methods = dict.fromkeys(arguments.method or ["default"])
    cross_validated = not (arguments.model or arguments.frequencies)
    if not cross_validated:
        for method in methods:
            model = decode.chosen_model(arguments, recordings[0], method)
            results[model.method] = evaluate(recordings, model, repetitions=arguments.repetitions)
    else:
        paradigm = paradigm_of(recordings, arguments.targets)
        for method in methods:
            say(tr("Cross-validating {method}.", method=method))
            options = Options(method, window_s=arguments.window, targets=tuple(arguments.targets))
            model = paradigm.calibrate(recordings, options)
            results[method] = paradigm.describe(model)
    data = {
        **next(iter(results.values())).data,
        "paradigm": model.paradigm,
        "cross_validated": cross_validated,
        "methods": {method: findings.data for method, findings in results.items()},
    }
    return Outcome("\n\n".join(findings.text for findings in results.values()), data)
