"""Pages of keys, read from a shipped layout or from a clinic's TOML file."""

from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from assets.translations import tr
from processing.errors import DataError
from processing.language import symbols
from processing.language.text import capitals, lowered
from processing.markers import SPACE
from processing.text_file import parsed_toml, plainly_spaced, read_text

LAYOUTS = ("classic", "writing")
VERSION = 1
SIDE = 6
MAX_PAGES = 9
MAX_BYTES = 100_000
WORD_SLOT = "<word>"
PHRASE_SLOT = "<phrase>"
_COMMANDS = (symbols.BACK, symbols.SPEAK, symbols.HELP, symbols.SLEEP, WORD_SLOT, PHRASE_SLOT)

Page = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Layout:
    """Each page is rows of symbols, slots and empty strings. Pages count from 1."""

    pages: tuple[Page, ...]

    @property
    def page_numbers(self) -> range:
        return range(1, len(self.pages) + 1)

    def keys(self, page: int) -> list[str]:
        return [key for row in self.pages[page - 1] for key in row]

    def ways_from(self, page: int) -> dict[int, str]:
        """The first key on the shortest way to each other page, the nearest page first."""
        ways: dict[int, str] = {}
        queue = [page]
        for here in queue:
            for key in self.keys(here):
                if (there := symbols.page_of(key)) and there not in queue:
                    ways[there] = ways.get(here, key)
                    queue.append(there)
        return ways


def layout_text(name: str, language: str = "en") -> str:
    """A shipped layout's file, to save and edit."""
    if name not in LAYOUTS:
        raise _unknown(name)
    folder = files("assets") / "layouts"
    variant = folder / f"{name}.{language}.toml"
    return (variant if variant.is_file() else folder / f"{name}.toml").read_text(encoding="utf-8")


def load_layout(name_or_path: str | Path, language: str = "en") -> Layout:
    """`language` chooses among the variants of a shipped layout."""
    name = str(name_or_path)
    try:
        if name in LAYOUTS:
            return _parsed(layout_text(name, language))
        return _parsed(read_text(Path(name).expanduser(), MAX_BYTES))
    except DataError as error:
        raise DataError(
            tr("The layout {name} cannot be used. {reason}", name=name, reason=error)
        ) from None
    except (OSError, RuntimeError, ValueError):
        raise _unknown(name) from None


def _unknown(name: str) -> DataError:
    return DataError(
        tr(
            "The layout “{name}” cannot be opened. Choose {known}, or a layout file.",
            name=name,
            known=", ".join(LAYOUTS),
        )
    )


def _parsed(text: str) -> Layout:
    try:
        document = parsed_toml(plainly_spaced(text))
    except ValueError as error:
        raise DataError(tr("It is not valid TOML: {error}. Correct it.", error=error)) from None
    version = document.get("version")
    if type(version) is int and version > VERSION:
        raise DataError(tr("It was made for a newer Evoke. Update Evoke."))
    if version != VERSION:
        raise DataError(tr("Its first line must be: version = {version}", version=VERSION))
    _refuse_other_settings(document, "version", "page")
    tables = document.get("page")
    if not isinstance(tables, list) or not 1 <= len(tables) <= MAX_PAGES:
        raise DataError(tr("Give it 1 to {most} pages, each under [[page]].", most=MAX_PAGES))
    layout = Layout(tuple(_page(table, n, len(tables)) for n, table in enumerate(tables, 1)))
    for number in layout.page_numbers[1:]:
        for start, end in ((1, number), (number, 1)):
            if end not in layout.ways_from(start):
                raise DataError(
                    tr(
                        "No key leads from page {start} to page {end}. Add the key {key}.",
                        start=start,
                        end=end,
                        key=symbols.page_key(end),
                    )
                )
    return layout


def _refuse_other_settings(table: dict[str, object], *known: str) -> None:
    for name in table:
        if name not in known:
            raise DataError(tr("“{name}” is no setting of a layout. Remove it.", name=name))


def _page(table: object, page: int, page_count: int) -> Page:
    rows = table.get("rows") if isinstance(table, dict) else None
    if not isinstance(table, dict) or not isinstance(rows, list) or len(rows) != SIDE:
        raise DataError(tr("Give page {page} “rows”: a list of six rows.", page=page))
    _refuse_other_settings(table, "rows")
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list) or len(row) != SIDE:
            raise DataError(
                tr(
                    'Give row {row} of page {page} six keys. Write "" for an empty one.',
                    row=number,
                    page=page,
                )
            )
    named = tuple(tuple(_symbol(cell, page) for cell in row) for row in rows)
    keys = [key for row in named for key in row if key not in ("", WORD_SLOT, PHRASE_SLOT)]
    for key in keys:
        if keys.count(key) > 1:
            raise DataError(
                tr("Page {page} has the key {key} twice. Remove one.", page=page, key=key)
            )
        if (target := symbols.page_of(key)) and (target > page_count or target == page):
            raise DataError(
                tr("On page {page}, {key} leads to no other page. Correct it.", page=page, key=key)
            )
    if len(keys) < 2:
        raise DataError(tr("Page {page} offers no choice. Give it two keys or more.", page=page))
    return named


def _symbol(cell: object, page: int) -> str:
    """The symbol for a cell, whatever its case and padding. A digit may lack its quotes."""
    if type(cell) is int and 0 <= cell <= 9:
        return str(cell)
    if isinstance(cell, str):
        text = lowered(cell).strip()
        if cell == " " or text == SPACE:
            return SPACE
        if not text or (len(text) == 1 and symbols.is_nameable(text)):
            return capitals(text)
        if (command := text.replace(" ", "")) in _COMMANDS or symbols.page_of(command):
            return command
        kind, _, wording = text.replace(SPACE, " ").partition(":")
        kind, wording = kind.strip() + ":", " ".join(wording.split())
        if kind in (symbols.PHRASE, symbols.SAY) and symbols.is_nameable(wording):
            return symbols.text_key(kind, wording)
    raise DataError(
        tr(
            "On page {page}, “{key}” is no key. Write one character, one of {commands}, or "
            "“phrase:” or “say:” and up to {most} characters. No key may hold “=”.",
            page=page,
            key=str(cell)[: 2 * symbols.MAX_PHRASE_LENGTH],
            commands=" ".join((*_COMMANDS, symbols.page_key(2))),
            most=symbols.MAX_PHRASE_LENGTH,
        )
    )
