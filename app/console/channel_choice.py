"""Which channels to look at: all, a group of neighbours in the list, or any that are ticked."""

from collections.abc import Sequence

from PyQt6.QtCore import QSize, Qt, pyqtSignal
from PyQt6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QListWidget, QListWidgetItem

from app.console.widgets import column, label
from assets.translations import tr

_GROUP = 16


class ChannelChoice(QComboBox):
    """`chosen` gives a tuple of names, which is empty for all of them."""

    chosen = pyqtSignal(tuple, arguments=["names"])

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Channels"))
        self.setToolTip(tr("The channels to show. All are recorded."))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.activated.connect(self._take)
        self.offer((), ())

    def offer(self, names: Sequence[str], shown: tuple[str, ...]) -> None:
        self._names, self._shown = tuple(names), shown
        groups = [self._names[first : first + _GROUP] for first in range(0, len(names), _GROUP)]
        titles: dict[tuple[str, ...], str] = {(): tr("All {count}", count=len(names))}
        if len(groups) > 1:
            titles |= {own: f"{own[0]}–{own[-1]}" if own[1:] else own[0] for own in groups}
        titles.setdefault(shown, tr("{shown} of {count}", shown=len(shown), count=len(names)))
        self._options = list(titles)
        self.clear()
        self.addItems([*titles.values(), tr("Choose…")])
        self.setCurrentIndex(self._options.index(shown))
        self.setVisible(len(names) > 1)

    def _take(self, index: int) -> None:
        if index < len(self._options):
            self.chosen.emit(self._options[index])
        else:
            self.setCurrentIndex(self._options.index(self._shown))
            self._ask()

    def _ask(self) -> None:
        listed = QListWidget()
        listed.setAccessibleName(tr("Channels"))
        listed.setWrapping(True)
        listed.setResizeMode(QListWidget.ResizeMode.Adjust)
        text = listed.fontMetrics()
        widest_px = max(map(text.horizontalAdvance, self._names), default=0)
        listed.setGridSize(QSize(widest_px + 56, text.height() + 4))
        items = [QListWidgetItem(name, listed) for name in self._names]
        ticks = Qt.CheckState
        for item in items:
            item.setCheckState(ticks.Checked if item.text() in self._shown else ticks.Unchecked)
        answers = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(answers.Ok | answers.Cancel)
        layout = column(label(tr("Tick the channels to show. All are recorded.")), listed, buttons)
        layout.setContentsMargins(12, 12, 12, 12)
        dialog = QDialog(self.window())
        dialog.setWindowTitle(tr("Channels"))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setLayout(layout)
        dialog.resize(480, 420)

        def take() -> None:
            self.chosen.emit(tuple(i.text() for i in items if i.checkState() is ticks.Checked))

        buttons.accepted.connect(dialog.accept)
        buttons.rejected.connect(dialog.reject)
        dialog.accepted.connect(take)
        dialog.open()
