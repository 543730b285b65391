from hardware.lsl.decisions import Decisions
from processing.markers import Marker


def told(*steps):
    sent = []
    decisions = Decisions(sent.extend)
    for step in steps:
        if step == "BEGIN":
            decisions.begin("game", 0.0)
        elif step == "END":
            decisions.end(0.0)
        else:
            decisions.hear([Marker(0.0, step)])
    return [marker.text for marker in sent]


def test_only_decisions_pass_and_never_cues():
    steps = ("cue/A", "flash/A B", "result/A", "imagery/left", "control/y=1", "movement/repeat")
    assert told("BEGIN", *steps) == ["task/start game", "result/A", "control/y=1", "edit/undo"]


def test_a_pause_lets_go_and_holds_back_what_follows():
    steps = ("command/6", "task/pause", "command/10", "task/resume", "command/15")
    expected = ["command/6", "command/none", "task/pause", "task/resume", "command/15"]
    assert told("BEGIN", *steps)[1:] == expected


def test_nothing_passes_outside_a_task_and_its_end_lets_go_once():
    steps = ("result/A", "END", "BEGIN", "command/6", "END", "command/10", "END")
    assert told(*steps) == ["task/start game", "command/6", "command/none", "task/end"]
