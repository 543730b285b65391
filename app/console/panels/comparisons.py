"""The study's box plots and tests, one comparison at a time."""

import numpy as np
import pyqtgraph as pg
from PyQt6.QtWidgets import QPlainTextEdit, QTableWidget, QTableWidgetItem

from app.console.theme import theme
from app.console.widgets import Panel, choice, column, plot, row
from app.report import study_words as words
from app.session.study_results import Study
from assets.translations import tr
from processing.study import DESIGN, Box, Comparison

_HALF_WIDTH = 0.25


class ComparisonsPanel(Panel):
    def __init__(self) -> None:
        self._study: Study | None = None
        self.which = choice(tr("Comparison"), [(words.comparison_title(n), n) for n in DESIGN])
        self.plots = {own: plot(left=words.measure_name(own)) for own in ("auc", "seconds")}
        self.tests = QTableWidget()
        self.tests.setAccessibleName(tr("Wilcoxon's signed-rank tests"))
        self.tests.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.tests.setTabKeyNavigation(False)
        self.tests.setFixedHeight(190)
        side, top = self.tests.verticalHeader(), self.tests.horizontalHeader()
        if side is not None and top is not None:
            side.hide()
            side.setDefaultSectionSize(26)
            top.setStretchLastSection(True)
        self.remarks = QPlainTextEdit(tr("Choose the people, and run the comparisons."))
        self.remarks.setAccessibleName(tr("Days and missing values"))
        self.remarks.setReadOnly(True)
        self.remarks.setFixedHeight(70)
        body = column(row(*self.plots.values()), self.tests, self.remarks)
        super().__init__(tr("Comparisons"), body, self.which)
        self.which.currentIndexChanged.connect(self._draw)
        self._draw()

    def refresh(self) -> None:
        self.which.setEnabled(self._study is not None)

    def present(self, study: Study) -> None:
        self._study = study
        lines = [tr("Simulated: this EEG comes from a program, not a person.")] * study.simulated
        lines += [words.real_days(study.people), *words.missing_values(study.people)]
        self.remarks.setPlainText("\n".join(lines))
        self._draw()

    def _draw(self) -> None:
        every = self._study.comparisons if self._study else ()
        shown = {own.measure: own for own in every if own.name == self.which.currentData()}
        for measure, axes in self.plots.items():
            axes.clear()
            axes.setVisible(measure in shown or not shown)
            if measure in shown:
                _draw_boxes(axes, shown[measure])
        headings, *rows = words.results_table(list(shown.values()))
        self.tests.setColumnCount(len(headings))
        self.tests.setHorizontalHeaderLabels(headings)
        self.tests.setRowCount(len(rows))
        for number, cells in enumerate(rows):
            for place, cell in enumerate(cells):
                self.tests.setItem(number, place, QTableWidgetItem(cell))
        for place in range(len(headings) - 1):
            self.tests.resizeColumnToContents(place)


def _draw_boxes(axes: pg.PlotWidget, comparison: Comparison) -> None:
    for place, (condition, values) in enumerate(comparison.values.items()):
        if not values:
            continue
        box, colour = Box.of(values), theme().target if condition.old_model else theme().accent
        left, right = place - _HALF_WIDTH, place + _HALF_WIDTH
        low, high = box.first_quartile, box.third_quartile
        axes.plot([left, right, right, left, left], [low, low, high, high, low], pen=theme().text)
        axes.plot([place] * 4, [box.low, low, high, box.high], connect="pairs", pen=theme().text)
        axes.plot([left, right], [box.median] * 2, pen=pg.mkPen(colour, width=3))
        spread = np.linspace(left, right, len(values) + 2)[1:-1]
        axes.plot(spread, values, pen=None, symbolSize=7, symbolBrush=colour, symbolPen=None)
    bottom = axes.getAxis("bottom")
    bottom.setTicks([list(enumerate(map(words.condition_name, comparison.values)))])
    bottom.setHeight(42)
    axes.setXRange(-0.5, len(comparison.values) - 0.5)
