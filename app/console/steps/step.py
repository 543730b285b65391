"""What every step of the console has: controls on the left, live panels on the right."""

from collections.abc import Callable

from PyQt6.QtCore import Qt, pyqtSignal
from PyQt6.QtWidgets import QFrame, QLayout, QPushButton, QScrollArea, QWidget

from app.console.widgets import Panel, button, column, group, label, row
from app.session.visit import Visit

_SIDE_WIDTH = 350


class Step(QWidget):
    """`leads_to` asks the console for another step, by its key."""

    leads_to = pyqtSignal(str, arguments=["key"])

    def __init__(self, visit: Visit, title: str) -> None:
        super().__init__()
        self.visit = visit
        self.title = title
        self._panels: list[Panel] = []
        self._side: QWidget = self

    @property
    def done(self) -> bool:
        return False

    def refresh(self) -> None:
        """Bring the step up to date; the console calls this many times a second."""
        self.refresh_panels()

    def refresh_panels(self) -> None:
        """Those that are due, and not hidden."""
        now_s = self.visit.rig.clock()
        for panel in self._panels:
            if now_s - panel.refreshed_s >= panel.period_s and QWidget.isVisibleTo(panel, self):
                panel.refreshed_s = now_s
                panel.refresh()

    def action(self, text: str, do: Callable[[], object], role: str = "") -> QPushButton:
        """A button whose failure becomes the console's notice."""

        def pressed() -> None:
            self.visit.notice = None
            self.visit.attempt(do)

        return button(text, pressed, role)

    def next_button(self, text: str, key: str) -> QPushButton:
        return button(f"{text}  →", lambda: self.leads_to.emit(key), "primary")

    def lay_out(self, advice: str, controls: list[QWidget], panels: QLayout) -> None:
        inside = column(label(self.title, "title"), label(advice, "quiet"), *controls, None)
        inside.setContentsMargins(14, 12, 14, 12)
        inside.setSpacing(10)
        scroll = QScrollArea()
        scroll.setWidgetResizable(True)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroll.setWidget(group(inside))
        side = QFrame()
        side.setObjectName("card")
        side.setFixedWidth(_SIDE_WIDTH)
        side.setLayout(column(scroll))
        whole = row(side, panels)
        whole.setStretch(1, 1)
        self.setLayout(whole)
        self._panels, self._side = self.findChildren(Panel), side

    def next_action(self) -> QWidget | None:
        """The control that should have the keyboard."""
        usable = (
            b
            for b in self._side.findChildren(QPushButton)
            if QWidget.isVisibleTo(b, self) and b.isEnabled()
        )
        return next((own for own in usable if own.property("role") == "primary"), None)
