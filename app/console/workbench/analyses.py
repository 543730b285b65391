"""Shows one analysis at a time. A click on its time axis asks again at that latency."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt6.QtCore import QRect, Qt
from PyQt6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPixmap
from PyQt6.QtWidgets import QFileDialog, QSpinBox, QWidget

from app.console.widgets import button, choice, column, label, row
from app.errors import SessionError
from app.report.analyses import Analysis, AnalysisOptions, analyse, titles
from app.session.home import write_atomically
from app.session.visit import Visit
from app.session.worker import Progress
from assets.translations import tr
from processing.recording import Recording


def _analyse(
    name: str, recordings: list[Recording], options: AnalysisOptions, progress: Progress
) -> Analysis:
    return analyse(name, recordings, options)


class Picture(QWidget):
    """`clicked` is told where, in fractions of the picture."""

    def __init__(self, clicked: Callable[[float, float], None]) -> None:
        super().__init__()
        self.pixmap = QPixmap()
        self._clicked = clicked
        self.setMinimumSize(300, 200)

    def area(self) -> QRect:
        size = self.pixmap.size().scaled(self.size(), Qt.AspectRatioMode.KeepAspectRatio)
        return QRect((self.width() - size.width()) // 2, 0, size.width(), size.height())

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawPixmap(self.area(), self.pixmap)

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        area = self.area()
        if event and not self.pixmap.isNull() and area.contains(event.pos()):
            inside = event.pos() - area.topLeft()
            self._clicked(inside.x() / area.width(), inside.y() / area.height())


class AnalysesPage(QWidget):
    def __init__(self, visit: Visit, recordings: Callable[[], list[Recording]]) -> None:
        super().__init__()
        self._visit, self._recordings = visit, recordings
        self.analysis: Analysis | None = None
        self.kind = choice(tr("Analysis"), [(title, name) for name, title in titles().items()])
        self.kind.setMinimumWidth(120)
        self.channel = choice(tr("Channel"), [(tr("Best channel"), None)])
        self.latency_ms = QSpinBox()
        self.latency_ms.setAccessibleName(tr("Latency"))
        self.latency_ms.setRange(0, 5000)
        self.latency_ms.setSingleStep(20)
        self.latency_ms.setSuffix(" ms")
        self.latency_ms.setSpecialValueText(tr("Best latency"))
        self.picture = Picture(self._click)
        self._words = label()
        show = button(tr("Show"), lambda: visit.attempt(self._show))
        export = button(tr("Export…"), lambda: visit.attempt(self._export))
        controls = row(self.kind, self.channel, self.latency_ms, show, None, export)
        layout = column(controls, self.picture, self._words)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.kind.activated.connect(show.click)

    def offer(self, channels: tuple[str, ...]) -> None:
        """Other recordings are open now."""
        self.channel.clear()
        self.channel.addItem(tr("Best channel"), None)
        for name in channels:
            self.channel.addItem(name, name)
        self.analysis, self.picture.pixmap = None, QPixmap()
        self._words.clear()

    def _show(self) -> None:
        self._visit.notice = None
        options = AnalysisOptions(
            self.channel.currentData(), self.latency_ms.value() / 1000 or None
        )
        work = partial(_analyse, self.kind.currentData(), self._recordings(), options)
        self._visit.in_worker(tr("Analysing…"), work, self._take)

    def _take(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.picture.pixmap.loadFromData(analysis.png)
        self.picture.update()
        hint = [tr("Click the picture to choose a latency.")] if analysis.time_axis else []
        self._words.setText(" ".join([*analysis.sentences, *hint]))

    def _click(self, x: float, y: float) -> None:
        axis = self.analysis.time_axis if self.analysis else None
        if axis and (latency_s := axis.latency_at(x, y)) is not None:
            self.latency_ms.setValue(max(1, round(1000 * latency_s)))
            self._visit.attempt(self._show)

    def _export(self) -> None:
        if not self.analysis:
            raise SessionError(tr("Show an analysis first."))
        contents = {
            ".png": self.analysis.png,
            ".svg": self.analysis.svg,
            ".csv": self.analysis.csv.encode("utf-8-sig"),
        }
        kinds = ";;".join(f"*{suffix}" for suffix in contents)
        name, kind = QFileDialog.getSaveFileName(
            self, tr("Export…"), self.kind.currentData(), kinds
        )
        if not name:
            return
        path = Path(name if Path(name).suffix.lower() in contents else name + kind[1:])
        if path.exists():  # It could be a recording, which may be a CSV file too.
            raise SessionError(tr("{path} exists already. Choose another name.", path=path))
        write_atomically(path, contents[path.suffix.lower()])
