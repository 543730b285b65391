"""Keeps every test on this computer, out of the user's data, and off their screen and speakers."""

import json
import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from tests.benchmarks.screen import xvfb_screen
from tests.real_data import DATA

os.environ["LSLAPICFG"] = str(Path(__file__).with_name("lsl_loopback.cfg"))
os.environ["PULSE_SERVER"] = f"unix:{Path(__file__).with_name('no-sound')}"
os.environ["EVOKE_LANGUAGE"] = "en"
os.environ["EVOKE_DEBUG"] = "1"
os.environ["QT_QPA_PLATFORM"] = "offscreen"
for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def evoke_home(tmp_path, monkeypatch):
    monkeypatch.setenv("EVOKE_LANGUAGE", "en")
    monkeypatch.setenv("EVOKE_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(scope="session")
def data():
    """The folder of real recordings."""
    if not DATA.is_dir():
        pytest.skip("the public recordings are absent: set EVOKE_DATA to their folder")
    return DATA


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def evoke(capsys):
    """Runs the `evoke` command in this process."""
    from app.cli.main import main

    def run(*words):
        capsys.readouterr()
        try:
            status = main([str(word) for word in words])
        except SystemExit as refusal:
            status = refusal.code
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def xvfb():
    """Environment variables under which a new process opens real windows on a virtual screen."""
    if not shutil.which("Xvfb"):
        pytest.skip("real windows need Xvfb, which is not installed")
    with xvfb_screen("1366x768") as variables:
        yield variables
