"""The figures and the table of the `subspace` method (Rivet and Souloumiac 2007)."""

from collections.abc import Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from app.report.analyses import AnalysisOptions
from app.report.analyses.choices import basis, chosen_row, left_out_sentences
from app.report.analyses.excerpt import Excerpt
from app.report.analyses.responses import draw_averages
from app.report.analyses.sheet import Sheet, blank_figure, line_style
from app.report.head_maps import add_scale, draw_weights, place_of
from assets.translations import tr
from processing.analysis.epochs import labelled_epochs
from processing.analysis.events import FLASHES, TARGET, require_flashes
from processing.analysis.responses import average_with_band
from processing.analysis.variants import variant_errors
from processing.channels import shared_channels
from processing.errors import DataError
from processing.p300.calibration import cleaned, gather
from processing.p300.methods import method_named
from processing.p300.subspace import SubspaceClassifier
from processing.p300.trials import cued_selections
from processing.recording import Recording

FASTEST_HZ = 256.0
TABLE_HZ = 60.0
"""Three samples to a cycle at the top of the band keep the table's 25 fits affordable."""
PUBLISHED_CHANNELS = 10
PUBLISHED_REPETITIONS = (1, 2, 3, 4, 5, 10, 15)


def figures(recordings: Sequence[Recording], options: AnalysisOptions) -> Sheet:
    require_flashes(recordings)
    rate_hz = min(recordings[0].info.rate_hz, FASTEST_HZ)
    epoching = method_named("subspace").epoching(rate_hz)
    band_hz = epoching.low_hz, epoching.high_hz
    epochs = labelled_epochs(recordings, FLASHES, band_hz, np.arange(epoching.bins) / rate_hz)
    excerpt = Excerpt.of_last_letter(recordings, epochs, band_hz)
    labels, learned = epochs.labels, excerpt.others
    onsets = rate_hz * np.array([event.onset_s for event in epochs.events])
    subspace = SubspaceClassifier().fit(
        epochs.samples_uv[learned], labels[learned] == TARGET, onsets[learned]
    )
    # A filter's sign is arbitrary: draw each so that its response peaks upward.
    responses = subspace.filters_ @ epochs.samples_uv[labels == TARGET].mean(axis=0)
    signs = np.where(responses.max(axis=1) < -responses.min(axis=1), -1, 1)
    filters = subspace.filters_ * signs[:, None]
    folded = [name.casefold() for name in epochs.channels]
    usual = folded.index("cz") if "cz" in folded else int(np.abs(filters[0]).argmax())
    row = chosen_row(epochs.channels, options.channel, usual)

    figure = blank_figure()
    halves = figure.add_gridspec(2, height_ratios=(1, 1.7))
    above, below = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    raw, enhanced = above.subplots(2, sharex=True)
    raw_uv = excerpt.raw_uv[row] - np.median(excerpt.raw_uv[row])
    excerpt.draw(raw, tr("Raw {channel} (µV)", channel=epochs.channels[row][:20]), raw_uv)
    excerpt.draw(enhanced, tr("Source {number}", number=1), filters[0] @ excerpt.filtered_uv)
    enhanced.set_xlabel(tr("Time in the recording (s)"))
    heads, courses = below.subplots(2, len(filters), squeeze=False, height_ratios=(1.5, 1))
    times_ms = 1000 * epochs.times_s
    rows: list[tuple] = [("quantity", "component", "channel", "time_ms", "value")]
    for number, (weights, head, course) in enumerate(zip(filters, heads, courses, strict=True), 1):
        draw_weights(head, epochs.channels, weights / (np.abs(weights).max() or 1.0))
        head.set_title(f"{tr('Filter')} {number}")
        source = weights @ epochs.samples_uv
        bands = {name: average_with_band(source[labels == name]) for name in epochs.classes}
        draw_averages(course, times_ms, bands)
        course.set_xlabel(tr("Time after the flash (ms)"))
        course.set_ylabel(tr("Source {number}", number=number))
        rows += [
            ("filter", number, c, "", w) for c, w in zip(epochs.channels, weights, strict=True)
        ]
        for name, (mean, _) in bands.items():
            rows += [(name, number, "", *point) for point in zip(times_ms, mean, strict=True)]
    add_scale(list(heads), epochs.channels, 1.0, tr("Relative size"))
    courses[-1].legend(loc="upper left", bbox_to_anchor=(1, 1))
    sentence = tr(
        "The traces show the last letter, with a dashed line at each target flash. The filters "
        "were learned on the other letters; the averages cover all of them."
    )
    return Sheet([sentence, *basis(epochs)], figure, rows)


def table(recordings: Sequence[Recording], options: AnalysisOptions) -> Sheet:
    errors, letters, notes = _errors(recordings)
    repetitions = np.arange(1, max(map(len, errors.values())) + 1)
    listed = [n for n in repetitions if n in PUBLISHED_REPETITIONS or n == repetitions[-1]]
    figure = blank_figure()
    axes, grid = figure.subplots(2, height_ratios=(1.6, 1))
    for number, (name, wrong) in enumerate(errors.items()):
        axes.plot(repetitions, wrong, marker="osD^v"[number], label=name, **line_style(number))
    axes.set(xlabel=tr("Repetitions"), ylabel=tr("Wrong letters, of {all}", all=letters))
    axes.set_ylim(-0.04 * letters, 1.04 * letters)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    cells = grid.table(
        [[name, *(str(wrong[n - 1]) for n in listed)] for name, wrong in errors.items()],
        colLabels=[tr("Repetitions"), *map(str, listed)],
        colWidths=[4, *[1] * len(listed)],
        cellLoc="center",
        bbox=Bbox.unit(),
    )
    cells.auto_set_font_size(False)
    grid.set_axis_off()
    sentence = tr(
        "Wrong letters among {letters}, each scored by a model that had not seen it.",
        letters=letters,
    )
    rows = [(name, letters, *wrong) for name, wrong in errors.items()]
    return Sheet([sentence, *notes], figure, [("variant", "letters", *repetitions), *rows])


def _errors(recordings: Sequence[Recording]) -> tuple[dict[str, np.ndarray], int, list[str]]:
    """Each variant's errors by repetition, the number of letters, and what was left out."""
    spelled = [own for own in recordings if cued_selections(own.markers)]
    if not spelled:
        raise DataError(
            tr("This table counts wrong letters, and none was cued. Choose a speller calibration.")
        )
    rate_hz = min(spelled[0].info.rate_hz, TABLE_HZ)
    shared, recipe = shared_channels(spelled), method_named("subspace")
    trials, epochs_uv = gather(spelled, shared, recipe.epoching(rate_hz))
    lettered = [trial.cue is not None for trial in trials]
    epochs_uv = epochs_uv[np.repeat(lettered, [len(trial.labels) for trial in trials])]
    trials = [trial for trial in trials if trial.cue is not None]
    clean = cleaned(epochs_uv, shared, recipe)
    names, epochs_uv, rows = clean.names, clean.epochs_uv, list(range(len(clean.names)))
    notes = left_out_sentences(clean.left_out)
    forward = {row: place[1] for row in rows if (place := place_of(names[row])) is not None}
    ordered = sorted(forward, key=forward.__getitem__)
    variants: dict[str, tuple[list[int], int | None]] = {
        tr("All {count} channels, no spatial filter", count=len(rows)): (rows, None)
    }
    if count := min(PUBLISHED_CHANNELS, len(ordered) // 2):
        for name, own in (
            (tr("{count} rear channel(s)", count=count), ordered[:count]),
            (tr("{count} front channel(s)", count=count), ordered[-count:]),
        ):
            variants[name] = own, None
            notes.append(f"{name}: {', '.join(names[row] for row in own)}.")
    else:
        notes.append(tr("Rear and front channels need names from the 10-20 system."))
    for components in (1, min(3, len(rows))):
        variants[tr("{count} component(s)", count=components)] = rows, components
    errors = {
        name: variant_errors(trials, epochs_uv[:, own], rate_hz, components)
        for name, (own, components) in variants.items()
    }
    return errors, len(trials), notes
