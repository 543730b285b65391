"""Check the display, vsync, LSL, sound, speech and disk, and say how to mend what is wrong."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import textwrap
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Literal

from app.cli.outcome import Outcome
from app.errors import explain
from assets.translations import language, tr

PATIENCE_S = 30.0
SEARCH_S = 2.0
LOW_DISK_BYTES = 10**9
SOUND_PROBE = """
from PyQt6.QtCore import QCoreApplication
from PyQt6.QtMultimedia import QMediaDevices
application = QCoreApplication(["evoke"])
print(len(QMediaDevices.audioOutputs()))
"""


@dataclass(frozen=True)
class Finding:
    """A `warning` limits what Evoke can do here; with a `problem` it cannot run a session."""

    status: Literal["ok", "warning", "problem"]
    message: str


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--screen", default="", metavar="NAME", help="the monitor to measure")
    parser.add_argument(
        "--streams", action="store_true", help="also search the network for LSL streams"
    )


def run(arguments: argparse.Namespace) -> Outcome:
    display = _guarded(_check_display)
    findings = {
        "display": display,
        "vsync": _guarded(lambda: _check_vsync(arguments.screen))
        if display.status == "ok"
        else Finding("warning", tr("It cannot be measured without a display.")),
        "lsl": _guarded(_check_lsl),
        "sound": _guarded(_check_sound),
        "speech": _guarded(_check_speech),
        "disk": _guarded(_check_disk),
    }
    if arguments.streams:
        findings["streams"] = _guarded(_check_streams)
    return Outcome(
        "\n".join(_line(name, finding) for name, finding in findings.items()),
        {name: asdict(finding) for name, finding in findings.items()},
        status=int(any(finding.status == "problem" for finding in findings.values())),
    )


def _guarded(check: Callable[[], Finding]) -> Finding:
    try:
        return check()
    except Exception as error:  # One broken part must not hide the state of the others.
        return Finding("warning", explain(error))


def _line(name: str, finding: Finding) -> str:
    names = {
        "display": tr("Display"),
        "vsync": tr("Vsync"),
        "lsl": tr("LSL"),
        "sound": tr("Sound"),
        "speech": tr("Speech"),
        "disk": tr("Disk"),
        "streams": tr("Streams"),
    }
    statuses = {"ok": tr("OK"), "warning": tr("Warning"), "problem": tr("Problem")}
    head = f"{names[name]:<8} {statuses[finding.status]:<8} "
    return textwrap.fill(
        finding.message,
        width=max(60, shutil.get_terminal_size().columns),
        initial_indent=head,
        subsequent_indent=" " * len(head),
        break_long_words=False,
        break_on_hyphens=False,
    )


def _check_display() -> Finding:
    from app.session.desktop import display_problem

    if problem := display_problem():
        return Finding("warning", problem)
    return Finding("ok", tr("Windows can be opened."))


def _check_vsync(screen: str) -> Finding:
    from app.session.child import Child
    from hardware.clock import now_s
    from stimuli.display.messages import DisplaySettings, Failed, Present, Ready
    from stimuli.display.window import run_window
    from stimuli.matrix.commands import MatrixLook
    from stimuli.matrix.scene import MatrixScene

    window = Child(run_window, DisplaySettings(screen), now_s)
    try:
        window.send(Present(MatrixScene(MatrixLook())))
        answer = next(iter(window.receive(PATIENCE_S)), None)
    finally:
        window.close()
    if isinstance(answer, Failed):
        return Finding("warning", answer.reason)
    if not isinstance(answer, Ready):
        return Finding(
            "warning",
            tr("The measurement did not finish. Try again, then update the graphics driver."),
        )
    sentences = list(answer.warnings)
    if answer.frame_locked:
        locked = tr(
            "Frames are locked to {screen}, at {rate:.2f} Hz.",
            screen=answer.screen,
            rate=answer.refresh_hz,
        )
        sentences.insert(0, locked)
    return Finding("warning" if answer.warnings else "ok", " ".join(sentences))


def _check_lsl() -> Finding:
    from hardware.lsl.library import load_pylsl

    major, minor = divmod(load_pylsl().library_version(), 100)
    # The order in which liblsl itself looks.
    chosen = os.environ.get("LSLAPICFG", "")
    places = (chosen, "lsl_api.cfg", "~/lsl_api/lsl_api.cfg", "/etc/lsl_api/lsl_api.cfg")
    paths = (Path(place).expanduser().absolute() for place in places)
    in_use = next((path for path in paths if path.is_file()), None)
    version = f"{major}.{minor}"
    if in_use:
        loaded = tr("liblsl {version} loads, set up by {path}.", version=version, path=in_use)
    else:
        loaded = tr("liblsl {version} loads, with its default settings.", version=version)
    if chosen and not Path(chosen).is_file():
        absent = tr(
            "LSLAPICFG names {path}, which is not a file. Correct or unset it.", path=chosen
        )
        return Finding("warning", f"{loaded} {absent}")
    return Finding("ok", loaded)


def _check_streams() -> Finding:
    from hardware.lsl.library import load_pylsl

    streams = sorted(
        f"{stream.name()!r} ({stream.type()!r}, {stream.nominal_srate():g} Hz)"
        for stream in load_pylsl().resolve_streams(SEARCH_S)
    )
    if streams:
        return Finding("ok", tr("Found {streams}.", streams=", ".join(streams)))
    return Finding(
        "warning",
        tr(
            "No stream was found. Start the amplifier's LSL program, put both computers on one "
            "network, and let UDP 16571 and TCP and UDP 16572 to 16604 through the firewall."
        ),
    )


def _check_sound() -> Finding:
    # Audio drivers can crash or hang the process that loads them.
    probe = subprocess.run(
        [sys.executable, "-P", "-c", SOUND_PROBE],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        errors="replace",
        timeout=PATIENCE_S,
    )
    if probe.returncode:
        reason = probe.stderr.strip().rpartition("\n")[2].removeprefix("ImportError: ")
        message = tr(
            "Qt's sound does not load ({reason}). Install the system package that holds the "
            "missing library. The speller works without sound.",
            reason=reason or probe.returncode,
        )
        return Finding("warning", message)
    if probe.stdout.split()[-1] == "0":
        message = tr("Connect speakers or headphones to hear sounds. The speller works without.")
        return Finding("warning", message)
    return Finding("ok", tr("A sound output is present."))


def _check_speech() -> Finding:
    from stimuli.errors import SpeechError
    from stimuli.speech.piper import piper_installed
    from stimuli.speech.system import synthesise

    try:
        with tempfile.TemporaryDirectory(prefix="evoke-") as folder:
            name = synthesise("Evoke", language(), Path(folder, "trial.wav"))
    except SpeechError as error:
        return Finding("warning", str(error))
    if piper_installed():
        return Finding("ok", tr("The voice of {name} works, and Piper is installed.", name=name))
    message = tr(
        'The voice of {name} works. For a more natural one, run: pip install ".[speech]"',
        name=name,
    )
    return Finding("ok", message)


def _check_disk() -> Finding:
    from app.session.home import home

    folder = home()
    try:
        existing = next(path for path in (folder, *folder.parents) if path.exists())
        with tempfile.TemporaryFile(dir=existing, buffering=0) as trial:
            trial.write(bytes(4096))
            os.fsync(trial.fileno())
        free_bytes = shutil.disk_usage(existing).free
    except OSError as error:
        message = tr(
            "Recordings cannot be saved in {path}: {reason}. Set EVOKE_HOME to a folder that is "
            "writable and has free space.",
            path=folder,
            reason=error.strerror,
        )
        return Finding("problem", message)
    room = {"path": folder, "free": free_bytes / 1e9}
    if free_bytes < LOW_DISK_BYTES:
        message = tr(
            "Only {free:.2f} GB is free for {path}. Make room, or set EVOKE_HOME to another disk.",
            **room,
        )
        return Finding("warning", message)
    return Finding("ok", tr("Recordings go to {path}, where {free:.0f} GB is free.", **room))
