"""Editors for settings, chosen by each setting's type and limits."""

from collections.abc import Callable, Sequence
from functools import partial

from PyQt6.QtGui import QColor, QIcon, QPixmap
from PyQt6.QtWidgets import (
    QCheckBox,
    QColorDialog,
    QComboBox,
    QFormLayout,
    QPushButton,
    QWidget,
)

from app.console.number_box import NumberBox
from app.console.widgets import button, choice
from app.session.settings import LIMITS
from app.session.visit import Visit


class SettingsForm(QWidget):
    """Each change goes straight to the visit's settings."""

    def __init__(self, visit: Visit) -> None:
        super().__init__()
        self._visit = visit
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)

    def number(
        self, text: str, key: str, unit: str = "", decimals: int = 0, step: float = 1.0
    ) -> None:
        editor = NumberBox()
        editor.setDecimals(decimals)
        editor.setRange(*LIMITS[key])
        editor.setSingleStep(step)
        editor.setSuffix(f" {unit}" if unit else "")
        editor.setValue(self._visit.settings.value(key))
        editor.valueChanged.connect(self._setter(key))
        self._add(text, key, editor)

    def switch(self, text: str, key: str) -> None:
        editor = QCheckBox(text)
        editor.setObjectName(key)
        editor.setChecked(self._visit.settings.value(key))
        editor.toggled.connect(self._setter(key))
        self._form.addRow(editor)

    def choice(self, text: str, key: str, options: Sequence[tuple[str, object]]) -> QComboBox:
        editor = choice(text, options, self._visit.settings.value(key))
        editor.activated.connect(lambda: self._setter(key)(editor.currentData()))
        self._add(text, key, editor)
        return editor

    def colour(self, text: str, key: str) -> None:
        def pick() -> None:
            picked = QColorDialog.getColor(QColor(self._visit.settings.value(key)), self, text)
            if picked.isValid():
                self._setter(key)(picked.name())
                _show_colour(editor, picked.name())

        editor = button("", pick)
        _show_colour(editor, self._visit.settings.value(key))
        self._add(text, key, editor)

    def _add(self, text: str, key: str, editor: QWidget) -> None:
        editor.setObjectName(key)
        editor.setAccessibleName(text)
        self._form.addRow(text, editor)

    def _setter(self, key: str) -> Callable[[object], None]:
        def change(value: object) -> None:
            self._visit.settings = self._visit.settings.changed(key, value)

        return lambda value: self._visit.attempt(partial(change, value))


def _show_colour(editor: QPushButton, name: str) -> None:
    swatch = QPixmap(16, 16)
    swatch.fill(QColor(name))
    editor.setIcon(QIcon(swatch))
    editor.setText(name)
