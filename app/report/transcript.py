"""What the markers of a speller's recording say was asked for and written."""

from collections.abc import Iterable
from dataclasses import dataclass

from processing.markers import EDIT_UNDO, SELECT_ABORT, SELECT_START, SPACE, Marker


@dataclass(frozen=True)
class Transcript:
    """`cued` and `written` are texts. `right` counts among the `judged`: results with a cue."""

    cued: str
    written: str
    right: int
    judged: int
    undone: int

    @classmethod
    def of(cls, markers: Iterable[Marker]) -> "Transcript":
        """Undone results are left out, and so are cues that were interrupted or asked again."""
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
        if results or undone:
            cues = [cue for cue, _ in results]
        return cls(
            cued="".join(cues).replace(SPACE, " "),
            written="".join(result for _, result in results).replace(SPACE, " "),
            right=sum(cue == result for cue, result in results),
            judged=sum(bool(cue) for cue, _ in results),
            undone=undone,
        )
