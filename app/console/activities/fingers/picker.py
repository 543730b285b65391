"""Lets the operator tick the channels to predict."""

from collections.abc import Sequence

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QListWidgetItem, QWidget

from app.console.widgets import column, label
from assets.translations import tr
from processing.recording import SignalInfo


class TargetList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Channels to predict"))
        self._items: list[QListWidgetItem] = []

    def offer(self, info: SignalInfo | None, ticked: Sequence[str]) -> None:
        """The likeliest come first: the ticked, then whatever is not EEG."""
        self.clear()
        names = dict.fromkeys([*ticked, *info.auxiliary, *info.channels]) if info else {}
        self._items = [QListWidgetItem(name) for name in names]
        for item in self._items:
            on = item.text() in ticked
            item.setCheckState(Qt.CheckState.Checked if on else Qt.CheckState.Unchecked)
            self.addItem(item)

    def ticked(self) -> tuple[str, ...]:
        return tuple(own.text() for own in self._items if own.checkState() == Qt.CheckState.Checked)


def ask_for_targets(parent: QWidget, info: SignalInfo, ticked: Sequence[str]) -> tuple[str, ...]:
    """Nothing, if the operator cancels."""
    dialog, targets, answers = QDialog(parent), TargetList(), QDialogButtonBox.StandardButton
    buttons = QDialogButtonBox(answers.Ok | answers.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    accept = buttons.button(answers.Ok)
    assert accept
    targets.offer(info, ticked)
    accept.setEnabled(bool(ticked))
    targets.itemChanged.connect(lambda: accept.setEnabled(bool(targets.ticked())))
    advice = label(tr("Tick the channels that measure the movement, such as a glove's."))
    layout = column(advice, targets, buttons)
    layout.setContentsMargins(14, 12, 14, 12)
    dialog.setLayout(layout)
    dialog.setWindowTitle(tr("Channels to predict"))
    chosen = targets.ticked() if dialog.exec() else ()
    dialog.deleteLater()
    return chosen
