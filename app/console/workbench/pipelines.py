"""The workbench's page for building pipelines, comparing them, and using the best one live."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, count
from pathlib import Path

from PyQt6.QtCore import Qt
from PyQt6.QtWidgets import (
    QFileDialog,
    QHeaderView,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from app.console.widgets import NoticeLabel, button, choice, column, group, label, row
from app.console.workbench.pipeline_form import PipelineForm
from app.errors import SessionError, explain
from app.notice import Notice
from app.report.standings import Table, comparison_table, ranking_table
from app.session.home import unused_path, write_atomically
from app.session.visit import Visit
from app.session.worker import Progress
from assets.translations import tr
from hardware.formats.reading import AS_STORED
from processing.p300.methods import METHOD_NAMES
from processing.p300.stored import PARADIGM
from processing.recording import Recording
from processing.toolbox.comparison import Candidate, Standing, compare
from processing.toolbox.ranking import ChannelRanking, rank_channels
from processing.toolbox.spec import PipelineSpec, load_pipeline
from processing.toolbox.validation import VALIDATIONS

_TICKED_AT_FIRST = ("default", "xdawn", "lda")


class PipelinesPage(QWidget):
    """`recordings` and `paths` give what the workbench has open now."""

    def __init__(
        self,
        visit: Visit,
        recordings: Callable[[], list[Recording]],
        paths: Callable[[], list[Path]],
    ) -> None:
        super().__init__()
        self._visit, self._recordings, self._paths = visit, recordings, paths
        self.reading = AS_STORED
        self._winner: tuple[Standing, list[Path]] | None = None
        self._table: Table | None = None
        self.form, self.outcome = PipelineForm(), NoticeLabel()
        self.candidates = QListWidget()
        self.candidates.setAccessibleName(tr("Pipelines to compare"))
        self.candidates.setWrapping(True)
        self.candidates.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.candidates.setSpacing(2)
        self.candidates.setFixedHeight(104)
        self.candidates.currentRowChanged.connect(self._edit)
        self._listed: list[Candidate] = []
        for name in METHOD_NAMES:
            self._list(name, name, ticked=name in _TICKED_AT_FIRST)
        ways = (
            tr("5 folds of letters"),
            tr("Hold out the last quarter"),
            tr("Leave one letter out"),
        )
        self._validation = choice(tr("Validation"), zip(ways, VALIDATIONS, strict=True))
        self.results = QTableWidget()
        self.results.setAccessibleName(tr("Results"))
        self.results.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.results.setTabKeyNavigation(False)
        self._use = self._button(tr("Use the winner live"), self._use_winner)
        self._export = self._button(tr("Export CSV…"), self._export_table)
        self._use.setEnabled(False)
        self._export.setEnabled(False)
        self._lay_out()

    def _lay_out(self) -> None:
        keeping = row(
            self._button(tr("Add to the list"), lambda: self._add(self.form.spec())),
            self._button(tr("Open…"), self._open),
            self._button(tr("Save…"), self._save),
        )
        building = group(column(label(tr("Build a pipeline"), "heading"), self.form, keeping, None))
        building.setMaximumWidth(370)
        starting = row(
            self._button(tr("Compare"), self._compare, "primary"),
            self._validation,
            None,
            self._button(tr("Rank channels"), self._rank),
        )
        comparing = column(
            label(tr("Tick the pipelines to compare"), "heading"),
            self.candidates,
            starting,
            self.outcome,
            self.results,
            row(self._use, None, self._export),
        )
        layout = row(building, comparing)
        layout.setContentsMargins(8, 8, 8, 8)
        layout.setSpacing(16)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def _button(self, text: str, action: Callable[[], None], role: str = "") -> QPushButton:
        def attempt() -> None:
            try:
                action()
            except Exception as error:
                self.outcome.tell(Notice("problem", explain(error)))

        return button(text, attempt, role)

    def _list(self, name: str, candidate: Candidate, *, ticked: bool) -> None:
        self._listed.append(candidate)
        item = QListWidgetItem(name, self.candidates)
        item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)

    def _add(self, spec: PipelineSpec) -> None:
        """A pipeline whose name is taken is numbered, so that no earlier one is lost."""
        if spec in self._listed:
            return
        taken = {own.name if isinstance(own, PipelineSpec) else own for own in self._listed}
        names = chain([spec.name], (f"{spec.name} {copy}" for copy in count(2)))
        spec = replace(spec, name=next(name for name in names if name not in taken))
        self._list(spec.name, spec, ticked=True)
        self.candidates.setCurrentRow(len(self._listed) - 1)

    def _edit(self, place: int) -> None:
        if isinstance(spec := self._listed[place], PipelineSpec):
            self.form.show_spec(spec)

    def _open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self, tr("Open a pipeline"), str(self._visit.folder.parent), tr("Pipelines (*.toml)")
        )
        if name:
            spec = load_pipeline(name)
            self.form.show_spec(spec)
            self._add(spec)

    def _save(self) -> None:
        spec = self.form.spec()
        if path := self._ask_where(tr("Pipelines (*.toml)"), "pipeline.toml"):
            write_atomically(path, spec.to_toml().encode())
            self.outcome.tell(Notice("good", tr("The pipeline is saved as {path}.", path=path)))

    def _export_table(self) -> None:
        if self._table and (path := self._ask_where(tr("Tables (*.csv)"), "results.csv")):
            self._table.save(path)
            self.outcome.tell(Notice("good", tr("The table is saved as {path}.", path=path)))

    def _ask_where(self, kinds: str, proposal: str) -> Path | None:
        start = self._visit.folder.parent / proposal
        name, _ = QFileDialog.getSaveFileName(self, tr("Save as"), str(start), kinds)
        if not name or name.lower().endswith(start.suffix):
            return Path(name) if name else None
        # The dialog asked about replacing the name as typed, not this one.
        if (path := Path(name + start.suffix)).exists():
            raise SessionError(tr("{path} holds something else. Choose another name.", path=path))
        return path

    def _compare(self) -> None:
        ticked = [
            candidate
            for place, candidate in enumerate(self._listed)
            if (item := self.candidates.item(place)) and item.checkState() == Qt.CheckState.Checked
        ]
        work = partial(compare, self._recordings(), ticked, self._validation.currentData(), 1)
        self._visit.in_worker(tr("Comparing…"), work, partial(self._compared, list(self._paths())))

    def _compared(self, paths: list[Path], standings: list[Standing]) -> None:
        self._winner = standings[0], paths
        self._use.setEnabled(True)
        self._show(comparison_table(standings))

    def _rank(self) -> None:
        work = partial(_ranked, self._recordings(), self._validation.currentData())
        self._visit.in_worker(tr("Ranking the channels…"), work, self._take_ranking)

    def _take_ranking(self, ranking: ChannelRanking) -> None:
        self.form.show_channels(ranking.channels[: ranking.enough])
        self._use.setEnabled(False)
        self._show(ranking_table(ranking))

    def _show(self, table: Table) -> None:
        self._table = table
        self._export.setEnabled(True)
        self.outcome.tell(Notice("info", table.verdict))
        self.results.setRowCount(len(table.rows))
        self.results.setColumnCount(len(table.headings))
        self.results.setHorizontalHeaderLabels([own.replace(", ", ",\n") for own in table.headings])
        for place, cells in enumerate(table.cells()):
            for across, text in enumerate(cells):
                self.results.setItem(place, across, QTableWidgetItem(text))
        if (top := self.results.horizontalHeader()) and (side := self.results.verticalHeader()):
            top.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
            top.setStretchLastSection(True)
            top.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
            side.hide()

    def _use_winner(self) -> None:
        assert self._winner
        (winner, paths), visit = self._winner, self._visit
        if paths != list(self._paths()):
            raise SessionError(tr("Other recordings are open now. Compare again first."))
        method = str(winner.candidate)
        if isinstance(winner.candidate, PipelineSpec):
            path = unused_path(visit.folder, "pipeline", ".toml")
            write_atomically(path, winner.candidate.to_toml().encode())
            method = str(path.absolute())

        def adopt() -> None:
            visit.settings = visit.settings.changed("speller.method", method)
            done = tr("The speller now decodes with {name}.", name=winner.name)
            warnings = visit.model(PARADIGM).warnings
            self.outcome.tell(
                Notice("warning" if warnings else "good", " ".join([done, *warnings]))
            )

        # Someone else's recordings must not replace this person's stored model.
        own = bool(visit.profile and all(map(visit.profile.relative, paths)))
        visit.calibrate(paths, method, then=adopt, reading=self.reading, marked=True, keep=own)


def _ranked(recordings: Sequence[Recording], validation: str, progress: Progress) -> ChannelRanking:
    return rank_channels(recordings, 1, validation)
