"""A program that sets rich text on A4 pages: JSON on standard input, PDF on standard output."""

import json
import sys
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from PyQt6.QtCore import QBuffer, QMarginsF, QRectF, QSizeF, Qt
from PyQt6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QGuiApplication,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextDocument,
)

DOTS_PER_INCH = 96
WIDTH, HEIGHT = 680, 990
GAP = 13
Piece = tuple[QTextDocument, float, float]
"""A block, where its top lies on the page, and how much of it earlier pages have shown."""


def pages_of(blocks: Sequence[str]) -> Iterator[list[Piece]]:
    """A block is split only if no page could hold it."""
    page: list[Piece] = []
    top = 0.0
    for html in blocks:
        block = QTextDocument()
        block.setDefaultFont(_font(12))
        block.setDocumentMargin(0)
        block.setHtml(html)
        block.setTextWidth(WIDTH)
        height = block.size().height()
        if page and top + height > HEIGHT:
            yield page
            page, top = [], 0.0
        if height <= HEIGHT:
            page.append((block, top, 0))
            top += height + GAP
        else:
            block.setPageSize(QSizeF(WIDTH, HEIGHT))
            for number in range(block.pageCount()):
                yield [(block, 0.0, number * HEIGHT)]
    if page:
        yield page


def printed(order: Mapping[str, Any]) -> bytes:
    for font in order["fonts"]:
        QFontDatabase.addApplicationFont(font)
    pages = [page for blocks in order["parts"] for page in pages_of(blocks)]
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setTitle(order["title"])
    writer.setCreator(order["maker"])
    writer.setResolution(DOTS_PER_INCH)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(15, 14, 14, 10), QPageLayout.Unit.Millimeter)
    painter = QPainter(writer)
    painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
    for number, page in enumerate(pages, 1):
        if number > 1:
            writer.newPage()
        for block, top, shown in page:
            painter.save()
            painter.translate(0, top - shown)
            block.drawContents(painter, QRectF(0, shown, WIDTH, HEIGHT))
            painter.restore()
        foot = QRectF(0, HEIGHT + GAP, WIDTH, 20)
        painter.setFont(_font(9))
        painter.setPen(QColor("#55606d"))
        painter.drawText(foot, Qt.AlignmentFlag.AlignLeft, order["footer"])
        painter.drawText(foot, Qt.AlignmentFlag.AlignRight, f"{number} / {len(pages)}")
    painter.end()
    return content.data().data()


def _font(pixels: int) -> QFont:
    font = QFont("DejaVu Sans")
    font.setPixelSize(pixels)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


if __name__ == "__main__":
    # Elsewhere the native platform needs no display, and is the one that knows the system's fonts.
    platform = ["-platform", "offscreen"] if sys.platform == "linux" else []
    application = QGuiApplication(["evoke", *platform])
    sys.stdout.buffer.write(printed(json.load(sys.stdin)))
