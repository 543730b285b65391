"""What the pages hold: examples, commands, links and source paths."""

import re
import shlex
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
_FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.DOTALL | re.MULTILINE)
_SPAN = re.compile(r"`([^`]+)`")
_SOURCE = re.compile(r"(app|assets|docs|hardware|processing|stimuli|tests|\.ci|\.github)/[\w./*-]*")
_NOT_EVOKE = ("test", "bench")


@dataclass(frozen=True)
class Command:
    """`words` follow `evoke`. One that is not `fenced` may be a mention, or a synopsis."""

    words: tuple[str, ...]
    fenced: bool

    def __str__(self):
        return " ".join(["evoke", *(f'"{own}"' if " " in own else own for own in self.words)])


@dataclass(frozen=True)
class Page:
    path: Path

    def __str__(self):
        return self.path.name

    @property
    def text(self):
        return self.path.read_text(encoding="utf-8")

    @property
    def prose(self):
        return _FENCE.sub("", self.text)

    @property
    def spans(self):
        """What stands in backticks, outside the fences."""
        return [" ".join(span.split()) for span in _SPAN.findall(self.prose)]

    def blocks(self, language):
        return [code for own, code in _FENCE.findall(self.text) if own == language]

    @property
    def shell_lines(self):
        blocks = [code for own in ("", "sh", "bash", "console") for code in self.blocks(own)]
        return [line for code in blocks for line in code.replace("\\\n", " ").splitlines()]

    @property
    def commands(self):
        found = [Command(words, True) for words in map(_words, self.shell_lines) if words]
        return found + [Command(words, False) for words in map(_words, self.spans) if words]

    @property
    def benchmarks(self):
        lines = "\n".join([*self.shell_lines, *self.spans])
        named = re.findall(r"(?:run\.py bench|-m tests\.benchmarks)((?: [a-z][\w.]*)+)", lines)
        return [name for names in named for name in names.split()]

    @property
    def links(self):
        """The relative ones, images included."""
        targets = re.findall(r"\]\(([^)\s]+)\)", _SPAN.sub("", self.prose))
        return [target for target in targets if not re.match(r"[a-z]+:", target)]

    @property
    def anchors(self):
        """As GitHub makes them."""
        slugs = [
            re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", self.prose, re.MULTILINE)
        ]
        return {
            f"{slug}-{earlier}" if (earlier := slugs[:place].count(slug)) else slug
            for place, slug in enumerate(slugs)
        }

    @property
    def source_paths(self):
        """As patterns for `glob`, in which `NAME` stands for any name."""
        return [span.replace("NAME", "*") for span in self.spans if _SOURCE.fullmatch(span)]


def pages():
    return [Page(path) for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))]


def _words(line):
    """Those after `evoke` or `run.py`, if the line is such a command."""
    found = re.match(r"\s*(?:\$ )?(?:\w+=\S+ )*(?:evoke|python3? run\.py) (.*)", line)
    words = tuple(shlex.split(found[1], comments=True)) if found else ()
    return words if words and words[0] not in _NOT_EVOKE else ()
