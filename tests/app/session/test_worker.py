import os
import time

from app.session.rig import live_rig
from app.session.settings import Settings
from app.session.visit import Visit


def endless(progress):
    progress(0.25)
    time.sleep(600)


def answer(progress):
    return 42, niceness()


def niceness():
    return os.nice(0) if os.name == "posix" else None


def poll_until(visit, reached):
    deadline_s = time.monotonic() + 60
    while not reached():
        assert time.monotonic() < deadline_s
        visit.poll()
        time.sleep(0.01)


def test_a_long_job_shows_progress_can_be_cancelled_and_the_next_one_works(tmp_path):
    visit, results = Visit(live_rig(), tmp_path, Settings()), []
    try:
        visit.in_worker("", endless, results.append)
        poll_until(visit, lambda: visit.job.share == 0.25)
        visit.cancel()
        poll_until(visit, lambda: not visit.busy)
        visit.in_worker("", answer, results.append)
        poll_until(visit, lambda: not visit.busy)
    finally:
        visit.close()
    lowered = None if niceness() is None else min(niceness() + 5, 19)
    assert (results, visit.notice) == ([(42, lowered)], None)
