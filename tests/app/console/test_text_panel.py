from types import SimpleNamespace

import pytest

from app.console.panels.writing import TextPanel
from app.protocols.writing import Writing, symbols_of

LONG = "FIRST " + "AND SO ON " * 20 + "MIDDLE " + "AND SO ON " * 20 + "LAST"


@pytest.fixture
def shown(qapp):
    def shown(goal, written):
        writing = Writing(goal=symbols_of(goal), symbols=symbols_of(goal)[:written])
        run = SimpleNamespace(task=SimpleNamespace(calibrating=False))
        panel = TextPanel(SimpleNamespace(state=lambda kind: writing, run=run))
        panel.refresh()
        return panel.text.text(), panel.goal.text()

    return shown


def test_a_short_text_is_shown_whole_and_with_spaces(shown):
    text, goal = shown("GOOD DAY", 6)
    assert text == "GOOD D" and "Asked for: GOOD DAY " in goal and "…" not in goal


def test_a_long_text_shows_where_it_is_cut_and_the_goal_keeps_up(shown):
    text, goal = shown(LONG, LONG.index("MIDDLE") + 3)
    assert text.startswith("…") and text.endswith("MID")
    assert "MIDDLE" in goal and goal.count("…") == 2
    assert "ON LAST " in shown(LONG, len(LONG))[1]
