"""Names a signal's channels, says which are EEG, and corrects their unit."""

from PyQt6.QtCore import Qt, pyqtSignal
from PyQt6.QtWidgets import (
    QCheckBox,
    QDialog,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QScrollArea,
    QWidget,
)

from app.console.number_box import NumberBox
from app.console.widgets import NoticeLabel, button, choice, column, group, label, row
from app.notice import Notice
from app.session.settings import MontageSettings
from assets.translations import tr
from hardware.errors import HardwareError
from hardware.montages import checked_names, presets
from processing.recording import SignalInfo


class MontageDialog(QDialog):
    """`scale` is the factor that `info`'s signal is already multiplied by."""

    chosen = pyqtSignal(MontageSettings, arguments=["montage"])

    def __init__(self, info: SignalInfo, scale: float, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Name the channels"))
        self.resize(480, 580)
        self._info = info
        fitting = [own for own in presets().items() if len(own[1]) <= len(info.channels)]
        self.preset = choice(tr("Preset"), [(tr("As they are now"), None), *fitting])
        self.preset.currentIndexChanged.connect(self._fill)
        self.names = [QLineEdit() for _ in info.channels]
        self.is_eeg = [QCheckBox(tr("EEG")) for _ in info.channels]
        self._fill()

        units = [
            (tr("Microvolts"), 1.0),
            (tr("Millivolts (× 1,000)"), 1e3),
            (tr("Volts (× 1,000,000)"), 1e6),
            (tr("Nanovolts (÷ 1,000)"), 1e-3),
            (tr("Counts, or another unit"), None),
        ]
        usual = any(scale == factor for _, factor in units)
        self.unit = choice(tr("Values arrive in"), units, scale if usual else None)
        self.factor = NumberBox()
        self.factor.setDecimals(6)
        self.factor.setRange(1e-6, 1e9)
        self.factor.setValue(scale)
        self._units = QFormLayout()
        self._units.addRow(tr("Values arrive in"), self.unit)
        self._units.addRow(tr("Microvolts in one unit"), self.factor)
        self.unit.currentIndexChanged.connect(self._offer_factor)
        self._offer_factor()

        self.problem = NoticeLabel()
        use = button(tr("Use these names"), self._use, "primary")
        use.setDefault(True)
        top = QFormLayout()
        top.addRow(tr("Preset"), self.preset)
        advice = tr("The order is that of the amplifier's inputs. Check it against the leads.")
        buttons = row(None, button(tr("Cancel"), self.reject), use)
        layout = column(
            top, label(advice, "quiet"), self._channel_list(), self._units, self.problem, buttons
        )
        layout.setContentsMargins(14, 14, 14, 14)
        self.setLayout(layout)

    def _channel_list(self) -> QScrollArea:
        grid = QGridLayout()
        for index, (name, is_eeg) in enumerate(zip(self.names, self.is_eeg, strict=True)):
            name.setAccessibleName(tr("Name of channel {number}", number=index + 1))
            is_eeg.setAccessibleName(tr("Channel {number} is EEG", number=index + 1))
            for place, part in enumerate((label(str(index + 1), "quiet"), name, is_eeg)):
                grid.addWidget(part, index, place)
        grid.setRowStretch(len(self.names), 1)
        scroll = QScrollArea()
        scroll.setWidgetResizable(True)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setWidget(group(grid))
        return scroll

    def _fill(self) -> None:
        """A preset names the first EEG channels, and leaves the others out."""
        info = self._info
        eeg = {index: info.channels[index] for index in info.eeg_rows}
        if preset := self.preset.currentData():
            order = sorted(range(len(info.channels)), key=lambda index: index not in eeg)
            eeg = dict(zip(order, preset, strict=False))
        for index, name in enumerate(info.channels):
            spare = f"Ch{index + 1}" if name in eeg.values() else name
            self.names[index].setText(eeg.get(index, spare))
            self.is_eeg[index].setChecked(index in eeg)

    def _offer_factor(self) -> None:
        self._units.setRowVisible(self.factor, self.unit.currentData() is None)

    def _use(self) -> None:
        try:
            names = checked_names([name.text() for name in self.names])
        except HardwareError as error:
            self.problem.tell(Notice("problem", str(error)))
            return
        ticks = zip(names, self.is_eeg, strict=True)
        auxiliary = tuple(name for name, is_eeg in ticks if not is_eeg.isChecked())
        if auxiliary == names:
            self.problem.tell(Notice("problem", tr("Tick at least one channel as EEG.")))
            return
        scale = self.unit.currentData() or self.factor.value()
        self.accept()
        self.chosen.emit(MontageSettings(channels=names, auxiliary=auxiliary, scale=scale))
