"""See that every electrode gives EEG, and mend those that do not."""

from collections.abc import Mapping
from itertools import cycle

from PyQt6.QtCore import Qt

from app.console.live import LiveFeed
from app.console.montage_dialog import MontageDialog
from app.console.panels.head_map import HeadMapPanel
from app.console.panels.traces import TracesPanel
from app.console.steps.step import Step
from app.console.widgets import Fold, NoticeLabel, column, group, label, row
from app.notice import Notice
from app.session.visit import Visit
from assets.translations import tr
from hardware.montages import position
from hardware.quality import Quality
from hardware.sources.simulator.faults import KINDS

_MOST_NAMED = 12


def verdict(qualities: Mapping[str, Quality]) -> Notice:
    bad = [name for name, quality in qualities.items() if quality is not Quality.GOOD]
    if not bad:
        return Notice("good", tr("Every electrode is good."))
    if len(bad) == len(qualities):
        text = tr(
            "No electrode is good. Check the reference and the ground first, "
            "then the unit under “Name the channels”."
        )
        return Notice("problem", text)
    if len(bad) == 1:
        return Notice("warning", tr("{name} needs attention.", name=bad[0]))
    text = tr("{bad} of {count} electrodes need attention.", bad=len(bad), count=len(qualities))
    return Notice("warning", text)


def remedies(qualities: Mapping[str, Quality]) -> list[str]:
    """A paragraph for each kind of fault."""
    paragraphs = []
    for fault in Quality:
        names = [name for name, quality in qualities.items() if quality is fault]
        if names and fault is not Quality.GOOD:
            listed = ", ".join(names[:_MOST_NAMED]) + ("…" if names[_MOST_NAMED:] else "")
            paragraphs.append(
                tr(
                    "{names}: {fault}. {remedy}",
                    names=listed,
                    fault=fault.word,
                    remedy=fault.remedy,
                )
            )
    return paragraphs


class SignalStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, tr("Signal"))
        self._feed = feed
        self._practice_faults = cycle(KINDS)
        self.head = HeadMapPanel(feed)
        self.outcome = NoticeLabel()
        self._remedies = label()
        self.next = self.next_button(tr("Calibrate"), "calibrate")
        self._naming = self.action(tr("Name the channels…"), self._name_channels)
        self._latency = self.action(
            tr("Measure the screen's latency…"), lambda: self.leads_to.emit("latency")
        )
        practice = column(
            self.action(tr("Loosen an electrode"), self._loosen),
            self.action(tr("Reseat it"), self._reseat),
        )
        self._practice = Fold(tr("Practice"), group(practice))
        panels = row(self.head, TracesPanel(feed))
        panels.setStretch(0, 1)
        panels.setStretch(1, 1)
        self.lay_out(
            tr("Ask the subject to sit still. A change shows within a few seconds."),
            [self.outcome, self._remedies, self.next, self._naming, self._latency, self._practice],
            panels,
        )

    @property
    def done(self) -> bool:
        current = self.head.signal is self._feed.signal
        return current and set(self.head.qualities.values()) == {Quality.GOOD}

    def refresh(self) -> None:
        acquisition = self.visit.acquisition
        self.head.signal_lost = bool(acquisition and acquisition.status.signal_lost)
        super().refresh()
        qualities = self.head.qualities
        advice = remedies(qualities)
        if not acquisition:
            self.outcome.tell(Notice("info", tr("There is no signal yet. Connect first.")))
        elif not qualities:
            self.outcome.tell(Notice("info", tr("Waiting for a few seconds of signal…")))
        else:
            self.outcome.tell(verdict(qualities))
            if not any(map(position, qualities)):
                advice.append(tr("Name the channels to see them on the head."))
        self._remedies.setText("\n\n".join(advice))
        self._remedies.setVisible(bool(advice))
        for control in (self.next, self._naming, self._latency):
            control.setEnabled(acquisition is not None and not self.visit.busy)
        self._practice.setVisible(self.visit.simulator is not None)

    def _name_channels(self) -> None:
        visit, info, montage = self.visit, self.visit.signal_info(), self.visit.settings.montage
        in_use = (montage.stream, montage.channels) == (info.name, info.channels)
        dialog = MontageDialog(info, montage.scale if in_use else 1.0, self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.chosen.connect(lambda chosen: visit.attempt(lambda: visit.use_montage(chosen)))
        dialog.open()

    def _loosen(self) -> None:
        if simulator := self.visit.simulator:
            channels = simulator.subject.channels
            simulator.set_fault(channels[len(channels) // 2], next(self._practice_faults))

    def _reseat(self) -> None:
        if simulator := self.visit.simulator:
            for channel in simulator.subject.channels:
                simulator.set_fault(channel, None)
