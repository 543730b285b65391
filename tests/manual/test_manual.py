import pytest

from tests.manual.desk import TESTED_ELSEWHERE, Desk
from tests.manual.pages import ROOT, Command, Page, pages
from tests.manual.parsing import fault
from tests.manual.simulated import WORDS

PRINTED = {"python.md": [f"Wrote {WORDS[1]} for {WORDS[1]}", f"\n{WORDS[1][0]} ", "left", "right"]}


def broken_links(page):
    for link in page.links:
        name, _, anchor = link.partition("#")
        path = page.path.parent / name if name else page.path
        if not path.exists() or (anchor and anchor not in Page(path).anchors):
            yield link


def test_every_command_is_one_that_evoke_accepts():
    commands = [(page, command) for page in pages() for command in page.commands]
    assert len(commands) > 50
    assert not [f"{page}: {own}: {fault(own)}" for page, own in commands if fault(own)]


def test_every_link_anchor_and_image_resolves():
    assert not [f"{page}: {link}" for page in pages() for link in broken_links(page)]


def test_every_page_is_linked_from_another():
    linked = {
        (page.path.parent / link.partition("#")[0]).resolve()
        for page in pages()
        for link in page.links
    }
    assert not [str(page) for page in pages()[1:] if page.path.resolve() not in linked]


def test_every_source_path_exists():
    named = [(page, path) for page in pages() for path in page.source_paths]
    assert not [f"{page}: {path}" for page, path in named if not any(ROOT.glob(path.rstrip("/")))]


def test_every_benchmark_exists():
    known = {path.stem for path in (ROOT / "tests" / "benchmarks").rglob("*")}
    named = [(page, name) for page in pages() for name in page.benchmarks]
    assert not [f"{page}: {name}" for page, name in named if not {*name.split(".")} <= known]


def test_every_python_example_runs(tmp_path, capsys):
    """One test, so that the pages share their simulated recordings."""
    for page in pages():
        if str(page) not in TESTED_ELSEWHERE:
            (tmp_path / page.path.stem).mkdir()
            desk = Desk(page, tmp_path / page.path.stem)
            for example in page.blocks("python"):
                desk.run(example)
            printed = capsys.readouterr().out
            assert "too good" not in printed
            assert all(words in printed for words in PRINTED.get(str(page), ())), printed


@pytest.mark.parametrize(
    ("line", "fenced"),
    [
        ("calibrate a.xdf", True),
        ("decod", False),
        ("decode REC [--modle M]", False),
        ("demo spaceship", False),
    ],
)
def test_a_wrong_command_is_noticed(line, fenced):
    assert fault(Command(tuple(line.split()), fenced))


def test_a_wrong_link_is_noticed(tmp_path):
    text = "# A `b`, c?\n[1](#a-b-c) [2](a.md#d) ![3](b.png) [4](https://example.org) `[5](x)`"
    (tmp_path / "a.md").write_text(text)
    assert list(broken_links(Page(tmp_path / "a.md"))) == ["a.md#d", "b.png"]
