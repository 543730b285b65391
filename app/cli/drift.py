"""Simulate an SVM that follows drifting classes, with and without an error detector."""

import argparse
from dataclasses import asdict
from pathlib import Path

from app.cli.outcome import Outcome, say
from app.errors import SessionError
from assets.translations import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        default=Path(),
        metavar="FOLDER",
        help="where a new, dated folder of results goes (default: the current folder)",
    )
    parser.add_argument(
        "--seeds", type=int, default=50, metavar="N", help="runs to average (default: 50)"
    )
    parser.add_argument(
        "--jobs",
        type=int,
        default=1,
        metavar="N",
        help="processes to work in, or -1 for every core (default: 1)",
    )


def run(arguments: argparse.Namespace) -> Outcome:
    import numpy as np
    from joblib import Parallel, delayed

    from app.report.drift import curve_names, drift_names, save_drift
    from app.session.home import private_folder, unused_path
    from processing.errp.drift import CURVES, DRIFTS, DriftSettings, mean_and_margin, simulate_seed
    from processing.errp.sliding_window import STRATEGIES

    seeds, settings = arguments.seeds, DriftSettings()
    if seeds < 2:
        raise SessionError(tr("An interval needs two seeds or more. Raise --seeds."))
    if arguments.jobs < 1 and arguments.jobs != -1:
        raise SessionError(tr("Give --jobs a number of processes, or -1 for every core."))
    # A folder that cannot be made is better refused before the work than after it.
    output = private_folder(arguments.output.expanduser().absolute())
    runs = []
    for result in Parallel(min(arguments.jobs, seeds), return_as="generator")(
        delayed(simulate_seed)(seed, settings) for seed in range(seeds)
    ):
        runs.append(result)
        say(tr("Measuring: {share:.0%}", share=len(runs) / seeds))
    errors = np.array(runs)
    folder = unused_path(output, "drift")
    folder.mkdir(mode=0o700)
    paths = save_drift(errors, settings, folder)

    first = errors[..., 0].mean(0)
    last, margins = mean_and_margin(errors[..., -1])
    lines = [tr("Simulated, over {seeds} seeds: the error at the start and end.", seeds=seeds)]
    curves, width = [], max(map(len, curve_names()))
    for place in np.ndindex(first.shape):
        drift, strategy, curve = place
        if not curve:
            heading = tr("Strategy: {name}", name=STRATEGIES[strategy])
            lines += ["", f"{drift_names()[drift]} · {heading}"]
        change = f"{first[place]:5.1%} → {last[place]:5.1%} ± {margins[place]:.1%}"
        lines.append(f"  {curve_names()[curve]:{width}}  {change}")
        curves.append(
            {
                "drift": DRIFTS[drift],
                "strategy": STRATEGIES[strategy],
                "curve": CURVES[curve],
                "first_error": float(first[place]),
                "last_error": float(last[place]),
                "last_margin_95": float(margins[place]),
            }
        )
    lines += ["", tr("The figure and the table are in {folder}.", folder=folder)]
    data = {"simulated": True, "seeds": seeds, "settings": asdict(settings), "curves": curves}
    return Outcome("\n".join(lines), data | {kind: str(path) for kind, path in paths.items()})
