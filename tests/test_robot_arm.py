"""The manual's robot arm, as a program of its own, driven by the simulated subject."""

import re
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

import numpy as np

from app.session import game
from app.session.rig import virtual_rig
from app.session.settings import Settings
from app.session.visit import Visit
from hardware.clock import VirtualClock
from hardware.formats.reading import describe
from hardware.lsl.decisions import DECISIONS
from hardware.sources.simulator.subject import REAR_CHANNELS
from tests.app.session.virtual import connect, settle
from tests.hardware.amplifier import unique_name

MANUAL = Path(__file__).parents[1] / "docs" / "control.md"


def test_the_arm_turns_for_as_long_as_the_ship_is_told_to(tmp_path):
    (program,) = re.findall(r"```python\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)
    assert DECISIONS in program
    name = unique_name()  # Other tests publish under the usual one.
    visit = Visit(virtual_rig(VirtualClock()), tmp_path, Settings())
    connect(visit, channels=REAR_CHANNELS, strength=3.0)
    visit.acquisition.publish_decisions(name)
    command = [sys.executable, "-c", program.replace(DECISIONS, name)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as arm:
        try:
            assert arm.stdout.readline() == "ready\n"
            game.play(visit, np.random.default_rng(4), limit_s=25)
            settle(visit)
            printed = arm.communicate(timeout=30)[0]
        finally:
            arm.kill()
            visit.close()
    commands = [own for own in describe(visit.run.path).markers if own.kind == "command"]
    expected = [0.0]
    for given, following in pairwise(commands):
        turn = {"6": -1, "10": 1}.get(given.value, 0)
        expected.append(
            np.clip(expected[-1] + 20 * turn * (following.time_s - given.time_s), -90, 90)
        )
    angles = [float(own) for own in re.findall(r"at (\S+) degrees", printed)]
    assert np.ptp(expected) > 20
    assert np.allclose(angles[: len(expected)], expected, atol=1)
    assert arm.returncode == 0
