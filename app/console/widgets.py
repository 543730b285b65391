"""The console's small building blocks. Text in them is always plain, never markup."""

from collections.abc import Callable, Iterable

import pyqtgraph as pg
from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from app.notice import Notice

_SIGNS = {"info": "", "good": "✓  ", "warning": "⚠  ", "problem": "✕  "}


def label(text: str = "", role: str = "", *, wrap: bool = True) -> QLabel:
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(wrap)
    made.setProperty("role", role)
    return made


def button(text: str, action: Callable[[], object], role: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setProperty("role", role)
    made.setAutoDefault(True)  # Enter presses the button that has the focus.
    made.clicked.connect(lambda: action())
    return made


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        _restyle(widget)


def _restyle(widget: QWidget) -> None:
    if style := widget.style():
        style.unpolish(widget)
        style.polish(widget)


def confirmed(parent: QWidget, question: str) -> bool:
    answers = QMessageBox.StandardButton
    box = QMessageBox(
        QMessageBox.Icon.Question, "Evoke", question, answers.Yes | answers.No, parent
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setDefaultButton(answers.No)
    return box.exec() == answers.Yes


def choice(name: str, options: Iterable[tuple[str, object]], chosen: object = None) -> QComboBox:
    """A drop-down of (text, value) pairs. `name` is what a screen reader says."""
    made = QComboBox()
    made.setAccessibleName(name)
    for text, value in options:
        made.addItem(text, value)
        if value == chosen:
            made.setCurrentIndex(made.count() - 1)
    return made


def row(*parts: QWidget | QLayout | None) -> QBoxLayout:
    """Side by side; None is a space that stretches."""
    return _fill(QHBoxLayout(), parts)


def column(*parts: QWidget | QLayout | None) -> QBoxLayout:
    return _fill(QVBoxLayout(), parts)


def group(layout: QLayout) -> QWidget:
    """A layout that can be shown, hidden and disabled as one."""
    made = QWidget()
    made.setLayout(layout)
    return made


def _fill(layout: QBoxLayout, parts: Iterable[QWidget | QLayout | None]) -> QBoxLayout:
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(8)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def plot(bottom: str = "", left: str = "") -> pg.PlotWidget:
    """A plot to look at, which a stray click cannot disturb."""
    made = pg.PlotWidget(enableMenu=False)
    made.setMouseEnabled(False, False)
    made.hideButtons()
    made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    made.setMinimumSize(160, 110)
    for side, text in (("bottom", bottom), ("left", left)):
        made.getAxis(side).enableAutoSIPrefix(False)
        if text:
            made.setLabel(side, text)
    return made


class Panel(QFrame):
    """A titled card that the console refreshes while it is visible."""

    period_s = 0.0
    """The least time between two refreshes."""

    def __init__(self, title: str, body: QWidget | QLayout, *controls: QWidget) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setAccessibleName(title)
        self.refreshed_s = float("-inf")
        layout = column(row(label(title, "heading", wrap=False), None, *controls), body)
        layout.setContentsMargins(12, 8, 12, 8)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def refresh(self) -> None:
        raise NotImplementedError


class NoticeLabel(QLabel):
    """An outcome in words, with a sign as well as a colour. Hidden when there is none."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(True)
        self.setProperty("level", "info")
        self.notice: Notice | None = None
        self.hide()

    def tell(self, notice: Notice | None) -> None:
        if notice == self.notice:
            return
        self.notice = notice
        self.setVisible(notice is not None)
        if notice:
            self.setText(_SIGNS[notice.level] + notice.text)
            self.setProperty("level", notice.level)
            _restyle(self)


class Fold(QWidget):
    """Expert settings, folded away until asked for."""

    def __init__(self, title: str, body: QWidget) -> None:
        super().__init__()
        self._title, self._body = title, body
        self.toggle = button("", lambda: self._open(body.isHidden()), "fold")
        self.setLayout(column(self.toggle, body))
        self._open(False)

    def _open(self, opened: bool) -> None:
        self._body.setVisible(opened)
        self.toggle.setText(f"{'▾' if opened else '▸'} {self._title}")
