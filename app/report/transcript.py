"""What the markers of a speller's recording say was asked for and written."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from processing.language.draft import Draft, press
from processing.markers import EDIT_UNDO, SELECT_ABORT, SELECT_START, SPACE, Marker

REVISED = "text/revised "


def names_keys(about: Mapping[str, Any]) -> bool:
    """Whether results are the keys of a writing layout, rather than the text's own symbols."""
    return about.get("layout") not in (None, "", "classic")


@dataclass(frozen=True)
class Transcript:
    """`cued` and `written` are texts. `right` counts among the `judged`: results with a cue."""

    cued: str
    written: str
    right: int
    judged: int
    undone: int

    @classmethod
    def of(cls, markers: Iterable[Marker], about: Mapping[str, Any] | None = None) -> "Transcript":
        """Undone results are left out, and so are cues that were interrupted or asked again."""
        about = about or {}
        cues: list[str] = []
        results: list[tuple[str, str]] = []
        cue, undone = "", 0
        for marker in markers:
            if marker.text == SELECT_START:
                cue = ""
            elif marker.kind == "cue":
                cue = marker.value
                cues.append(cue)
            elif marker.text == SELECT_ABORT and cue:
                cues.pop()
                cue = ""
            elif marker.kind == "result":
                results.append((cue, marker.value))
                cue = ""
            elif marker.text == EDIT_UNDO and results:
                results.pop()
                undone += 1
            elif marker.text.startswith(REVISED) and not names_keys(about):
                results = _revised(results, marker.text.removeprefix(REVISED))
        if results or undone:
            cues = [cue for cue, _ in results]
        if names_keys(about):
            start = Draft(text=str(about.get("text") or ""))
            cued = _pressed(start, cues) if any(cues) else ""
            written = _pressed(start, (result for _, result in results))
        else:
            cued, written = "".join(cues), "".join(result for _, result in results)
        return cls(
            cued=cued.replace(SPACE, " "),
            written=written.replace(SPACE, " "),
            right=sum(cue == result for cue, result in results),
            judged=sum(bool(cue) for cue, _ in results),
            undone=undone,
        )


def _revised(results: list[tuple[str, str]], text: str) -> list[tuple[str, str]]:
    """Cues are matched from the end, since the text may have begun in an earlier recording."""
    cues = [""] * len(text) + [cue for cue, _ in results]
    return list(zip(cues[len(results) :], text, strict=True))


def _pressed(draft: Draft, keys: Iterable[str]) -> str:
    for key in keys:
        draft, _ = press(draft, key)
    return draft.text.rstrip()
