"""Moves a visit on without windows, faster than real time."""

from app.session.demo import run_until
from hardware.sources.simulator.source import SimulatedSource
from hardware.sources.simulator.subject import Subject


def settle(visit):
    run_until(visit, lambda: not visit.busy, 3600)
    assert visit.notice is None


def wait(visit, seconds):
    end_s = visit.rig.clock() + seconds
    run_until(visit, lambda: visit.rig.clock() >= end_s)


def connect(visit, **subject):
    visit.connect(lambda: SimulatedSource(Subject(**subject), visit.rig.clock))
    settle(visit)
