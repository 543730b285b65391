"""Choose where the signal comes from, and see that it flows."""

from collections.abc import Sequence
from functools import partial

from PyQt6.QtWidgets import QDoubleSpinBox, QFormLayout, QRadioButton

from app.console.live import LiveFeed
from app.console.panels.spectrum import SpectrumPanel
from app.console.panels.traces import TracesPanel
from app.console.steps.step import Step
from app.console.widgets import NoticeLabel, choice, column, group, row
from app.errors import SessionError
from app.notice import Notice
from app.session.visit import Visit
from assets.translations import tr
from hardware.sources.lsl import LslSource, StreamListing, find_streams
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject


class ConnectStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed) -> None:
        super().__init__(visit, tr("Connect"))
        self.amplifier = QRadioButton(tr("Amplifier (LSL stream)"))
        self.simulator = QRadioButton(tr("Simulated subject, for practice"))
        self.amplifier.setChecked(True)

        self.streams = choice(tr("Stream"), [])
        self.streams.setPlaceholderText(tr("No stream yet"))
        self.streams.setMinimumWidth(100)
        self.search = self.action(tr("Search"), self._search)
        streams = row(self.streams, self.search)
        streams.setStretch(0, 1)
        self._stream_choice = group(streams)

        self.strength = QDoubleSpinBox()
        self.strength.setRange(0, 5)
        self.strength.setSingleStep(0.25)
        self.strength.setValue(1)
        form = QFormLayout()
        form.setContentsMargins(22, 0, 0, 0)
        form.addRow(tr("Response (1 is typical)"), self.strength)
        self._subject_choice = group(form)

        self.connect_button = self.action(tr("Connect"), self._connect, "primary")
        self._choices = group(
            column(
                self.amplifier,
                self._stream_choice,
                self.simulator,
                self._subject_choice,
                self.connect_button,
            )
        )
        self.outcome = NoticeLabel()
        self.next = self.next_button(tr("Calibrate"), "calibrate")
        self.disconnect_button = self.action(tr("Disconnect"), visit.disconnect)
        self.watch = self.action(tr("Watch a recording…"), lambda: self.leads_to.emit("watch"))
        panels = column(TracesPanel(feed), SpectrumPanel(feed))
        panels.setStretch(0, 2)
        panels.setStretch(1, 1)
        self.lay_out(
            tr("Start the amplifier's own LSL program, then connect to its stream."),
            [self._choices, self.outcome, self.next, self.disconnect_button, self.watch],
            panels,
        )

    @property
    def done(self) -> bool:
        return self.visit.acquisition is not None

    def refresh(self) -> None:
        super().refresh()
        acquisition, idle = self.visit.acquisition, not self.visit.busy
        self._choices.setVisible(not acquisition)
        self._stream_choice.setVisible(self.amplifier.isChecked())
        self._subject_choice.setVisible(self.simulator.isChecked())
        self.next.setVisible(self.done)
        self.disconnect_button.setVisible(self.done)
        for control in (self._choices, self.disconnect_button, self.watch):
            control.setEnabled(idle)
        if not acquisition:
            self.outcome.tell(None)
            return
        text = tr(
            "Connected to {name}: {count} EEG channels at {hz:g} Hz.",
            name=acquisition.info.name,
            count=len(acquisition.info.eeg_channels),
            hz=acquisition.info.rate_hz,
        )
        self.outcome.tell(Notice("good", text))

    def _connect(self) -> None:
        if self.simulator.isChecked():
            subject = Subject(strength=self.strength.value())
            self.visit.connect(partial(SimulatedSource, subject, self.visit.rig.clock))
        elif stream := self.streams.currentData():
            self.visit.connect(partial(LslSource, stream.name, stream.uid))
        else:
            self._search(then_connect=True)

    def _search(self, then_connect: bool = False) -> None:
        def found(streams: Sequence[StreamListing]) -> None:
            self.streams.clear()
            if not streams:
                raise SessionError(
                    tr(
                        "No stream was found. Start the amplifier's LSL program, check that both "
                        "computers are on one network, and let Evoke through the firewall."
                    )
                )
            for stream in streams:
                self.streams.addItem(
                    f"{stream.name} · {stream.host} · {stream.rate_hz:g} Hz", stream
                )
            self.streams.setCurrentIndex(0)
            if len(streams) > 1:
                self.visit.notice = Notice("info", tr("There are several streams. Choose one."))
            elif then_connect:
                self._connect()

        self.visit.in_background(tr("Looking for streams…"), partial(find_streams, 2.0), found)
