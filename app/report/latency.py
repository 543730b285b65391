"""The report's page on where and when the response to the flashes arises."""

from collections.abc import Sequence

from app.report.analyses.csp import draw_image, findings, measured, reading_guide
from app.report.sections import Picture, Section, new_figure
from assets.translations import tr
from processing.errors import DataError
from processing.p300.trials import cued_selections
from processing.paradigms import marked_paradigm
from processing.recording import Recording


def latency_sections(recordings: Sequence[Recording]) -> tuple[Section, ...]:
    """The CSP cross-validation image, where enough cued letters have EEG."""
    spelled = [own for own in recordings if marked_paradigm([own]) == "p300"]
    try:
        _, found = measured([own for own in spelled if cued_selections(own.markers)])
    except DataError:
        return ()
    figure = new_figure(3.8)
    draw_image(figure.subplots(), found)
    picture = Picture.of(figure, reading_guide())
    return (Section(tr("When the response arises"), tuple(findings(found)), pictures=(picture,)),)
