"""Choose where the signal comes from, and see that it flows."""

from collections.abc import Sequence
from functools import partial

from PyQt6.QtWidgets import QFormLayout, QLineEdit, QRadioButton

from app.console.live import LiveFeed
from app.console.number_box import NumberBox
from app.console.panels.spectrum import SpectrumPanel
from app.console.panels.traces import TracesPanel
from app.console.settings_form import SettingsForm
from app.console.steps.step import Step
from app.console.widgets import Fold, NoticeLabel, choice, column, group, row
from app.errors import SessionError
from app.notice import Notice
from app.session.settings import LIMITS, SourceSettings
from app.session.visit import Visit
from assets.translations import tr
from hardware.sources.brainflow import boards
from hardware.sources.lsl import StreamListing, find_streams


class ConnectStep(Step):
    def __init__(self, visit: Visit, feed: LiveFeed, cap: str = "") -> None:
        """`cap` is what the simulated subject wears, unless the operator chooses another."""
        super().__init__(visit, tr("Connect"))
        last = visit.settings.source
        self._kinds = {
            "lsl": QRadioButton(tr("Amplifier (LSL stream)")),
            "brainflow": QRadioButton(tr("Amplifier (BrainFlow)")),
            "simulator": QRadioButton(tr("Simulated subject, for practice")),
        }
        self._kinds.get(last.kind, self._kinds["lsl"]).setChecked(True)

        self.streams = choice(tr("Stream"), [])
        self.streams.setPlaceholderText(tr("No stream yet"))
        streams = row(self.streams, self.action(tr("Search"), self._search))
        streams.setStretch(0, 1)

        self.boards = choice(tr("Board"), [])
        self._port = QLineEdit(last.port)
        self._port.setAccessibleName(tr("Port or address"))
        self._port.setPlaceholderText(tr("Port or address, such as COM3"))
        for crowded in (self.streams, self.boards):
            crowded.setMinimumWidth(100)

        self.strength = NumberBox()
        self.strength.setRange(*LIMITS["source.strength"])
        self.strength.setSingleStep(0.25)
        self.strength.setValue(last.strength)
        subject = QFormLayout()
        subject.setContentsMargins(22, 0, 0, 0)
        subject.addRow(tr("Response (1 is typical)"), self.strength)
        caps = [(tr("Usual"), ""), (tr("Motor"), "motor"), (tr("ECoG grid"), "ecog")]
        self.cap = choice(tr("Electrodes"), caps, cap)
        subject.addRow(tr("Electrodes"), self.cap)

        self._details = {
            "lsl": group(streams),
            "brainflow": group(column(self.boards, self._port)),
            "simulator": group(subject),
        }
        parts = [part for kind, own in self._kinds.items() for part in (own, self._details[kind])]
        sending = SettingsForm(visit)
        sending.switch(tr("Send decisions over LSL"), "timing.publish_markers")
        connect = self.action(tr("Connect"), self._connect, "primary")
        self._choices = group(column(*parts, connect, Fold(tr("Other programs"), sending)))
        self._outcome = NoticeLabel()
        self._next = self.next_button(tr("Check the signal"), "signal")
        self._disconnect = self.action(tr("Disconnect"), visit.disconnect)
        self._watch = self.action(tr("Watch a recording…"), lambda: self.leads_to.emit("watch"))
        panels = column(TracesPanel(feed), SpectrumPanel(feed))
        panels.setStretch(0, 2)
        panels.setStretch(1, 1)
        self.lay_out(
            tr("Switch the amplifier on and, for LSL, start its own program first."),
            [self._choices, self._outcome, self._next, self._disconnect, self._watch],
            panels,
        )
        self._kinds["brainflow"].toggled.connect(lambda: visit.attempt(self._list_boards))
        visit.attempt(self._list_boards)

    @property
    def done(self) -> bool:
        return self.visit.acquisition is not None

    def refresh(self) -> None:
        super().refresh()
        acquisition, board = self.visit.acquisition, self.boards.currentData()
        self._choices.setVisible(not acquisition)
        for kind, details in self._details.items():
            details.setVisible(self._kinds[kind].isChecked())
        self._port.setVisible(bool(board and board.needs))
        self._next.setVisible(self.done)
        self._disconnect.setVisible(self.done)
        for control in (self._choices, self._disconnect, self._watch):
            control.setEnabled(not self.visit.busy)
        if not acquisition:
            self._outcome.tell(None)
            return
        text = tr(
            "Connected to {name}: {count} EEG channels at {hz:g} Hz.",
            name=acquisition.info.name,
            count=len(acquisition.info.eeg_channels),
            hz=acquisition.info.rate_hz,
        )
        self._outcome.tell(Notice("good", text))

    def _list_boards(self) -> None:
        if self._kinds["brainflow"].isChecked() and not self.boards.count():
            for board in boards():
                self.boards.addItem(board.title, board)
                if board.key == self.visit.settings.source.name:
                    self.boards.setCurrentText(board.title)

    def _connect(self) -> None:
        if self._kinds["simulator"].isChecked():
            cap, strength = self.cap.currentData(), self.strength.value()
            self.visit.connect_to(SourceSettings("simulator", cap, strength=strength))
        elif self._kinds["brainflow"].isChecked():
            self._list_boards()
            board = self.boards.currentData()
            port = self._port.text().strip() if board.needs else ""
            self.visit.connect_to(SourceSettings("brainflow", board.key, port))
        elif stream := self.streams.currentData():
            self.visit.connect_to(SourceSettings("lsl", stream.name), uid=stream.uid)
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
            for own in streams:
                self.streams.addItem(f"{own.name} · {own.host} · {own.rate_hz:g} Hz", own)
            self.streams.setCurrentIndex(0)
            if len(streams) > 1:
                self.visit.notice = Notice("info", tr("There are several streams. Choose one."))
            elif then_connect:
                self._connect()

        self.visit.in_background(tr("Looking for streams…"), partial(find_streams, 2.0), found)
