"""A comparison of pipelines or a ranking of channels, as words and a table."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from app.errors import SessionError
from app.session.home import write_atomically
from assets.translations import tr
from hardware.formats.spreadsheet import inert

if TYPE_CHECKING:
    from processing.toolbox.comparison import Standing
    from processing.toolbox.ranking import ChannelRanking

Row = tuple[str | float | None, ...]
WEAK_AUC = 0.6


@dataclass(frozen=True)
class Table:
    """People see `headings` and `rows`. The file has `records`, the first of which names them."""

    verdict: str
    headings: tuple[str, ...]
    rows: list[Row]
    records: list[Row]

    def cells(self) -> list[list[str]]:
        return [[_shown(value) for value in row] for row in self.rows]

    def text(self) -> str:
        lines = [list(self.headings), *self.cells()]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)

    def save(self, path: Path) -> None:
        """Replaces an earlier table of this kind, but no other file: a recording may be a CSV."""
        text = io.StringIO()
        csv.writer(text).writerows(
            [inert(cell) if isinstance(cell, str) else cell for cell in row] for row in self.records
        )
        content = text.getvalue().encode("utf-8-sig", errors="replace")
        header = content.splitlines()[0]
        try:
            if path.is_file():
                with path.open("rb") as file:
                    if file.read(len(header)) not in (b"", header):
                        raise SessionError(
                            tr("{path} holds something else. Choose another name.", path=path)
                        )
            write_atomically(path, content)
        except OSError as error:
            raise SessionError(
                tr(
                    "The table could not be written to {path}: {reason}. Choose another place.",
                    path=path,
                    reason=error.strerror or error,
                )
            ) from error


def comparison_table(standings: Sequence["Standing"]) -> Table:
    best = standings[0]
    records: list[Row] = [("pipeline", "recording", *best.mean.figures())]
    for own in standings:
        merits = [("mean", own.mean), *((str(n), m) for n, m in enumerate(own.by_recording, 1))]
        records += [(own.name, which, *merit.figures().values()) for which, merit in merits]
    verdict = tr(
        "{name} scores best, with a held-out AUC of {auc:.3f}.", name=best.name, auc=best.mean.auc
    )
    return Table(
        " ".join([verdict, *_doubts(best.mean.auc)]),
        (
            tr("Pipeline"),
            tr("AUC"),
            tr("Accuracy"),
            tr("Class-weighted"),
            tr("Letters, 1 repetition"),
            tr("Letters, all"),
        ),
        [(own.name, *own.mean.figures().values()) for own in standings],
        records,
    )


def ranking_table(ranking: "ChannelRanking") -> Table:
    verdict = tr(
        "These channels are enough, with a held-out AUC of {auc:.3f}: {channels}.",
        auc=ranking.aucs[ranking.enough - 1],
        channels=", ".join(ranking.channels[: ranking.enough]),
    )
    left_out = [
        tr("{channel} was left out: {reason}.", channel=channel, reason=reason)
        for channel, reason in ranking.left_out.items()
    ]
    rows: list[Row] = [
        (place, channel, ranking.aucs[place - 1])
        for place, channel in enumerate(ranking.channels, 1)
    ]
    return Table(
        " ".join([*(_doubts(max(ranking.aucs)) or [verdict]), *left_out]),
        (tr("Rank"), tr("Channel"), tr("AUC with the channels so far")),
        rows,
        [("rank", "channel", "auc"), *rows],
    )


def _doubts(auc: float) -> list[str]:
    weak = tr("The response is weak or absent, so this order may be chance.")
    return [weak] if auc < WEAK_AUC else []


def _shown(value: str | float | None) -> str:
    return "–" if value is None else f"{value:.3f}" if isinstance(value, float) else str(value)
