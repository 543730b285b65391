"""What a report is made of. All of it is plain text, which the template escapes."""

import base64
import io
from dataclasses import dataclass

from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from assets.translations import tr
from processing.model_file import Model

INK, GREY, BLUE, ORANGE = "#1f2933", "#6b7683", "#0072b2", "#d55e00"
FIGURE_WIDTH_IN = 8.0


@dataclass(frozen=True)
class Picture:
    """`address` is a data URL, so the report needs no other file."""

    address: str
    caption: str

    @classmethod
    def of(cls, figure: Figure, caption: str) -> "Picture":
        content = io.BytesIO()
        figure.savefig(content, format="png", dpi=150, metadata={"Software": None})
        return cls(
            "data:image/png;base64," + base64.b64encode(content.getvalue()).decode(), caption
        )


@dataclass(frozen=True)
class Section:
    """`facts` are pairs of a label and its value. `table` is rows, the headings first."""

    title: str
    sentences: tuple[str, ...] = ()
    facts: tuple[tuple[str, str], ...] = ()
    pictures: tuple[Picture, ...] = ()
    warnings: tuple[str, ...] = ()
    verdict: str = ""
    table: tuple[tuple[str, ...], ...] = ()


def model_facts(model: Model) -> tuple[tuple[str, str], ...]:
    left_out = model.scores.get("left_out", {})
    facts = (
        (tr("Method"), model.method),
        (tr("Channels used"), ", ".join(model.channels)),
        (tr("Channels left out"), ", ".join(f"{name} ({why})" for name, why in left_out.items())),
    )
    return tuple((label, value) for label, value in facts if value)


def duration_text(duration_s: float) -> str:
    minutes, seconds = divmod(round(duration_s), 60)
    if not minutes:
        return tr("{seconds} s", seconds=seconds)
    return tr("{minutes} min {seconds} s", minutes=minutes, seconds=seconds)


def new_figure(height_in: float) -> Figure:
    return Figure((FIGURE_WIDTH_IN, height_in), layout=ConstrainedLayoutEngine(h_pad=0.08))
