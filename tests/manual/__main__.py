"""Really runs the manual: `python -m tests.manual [PAGE…]`, as in `… reports study`.

Each page gets a temporary folder and data folder, with simulated recordings under the names that
it uses. Its commands run there in order, and then its Python examples. Nothing is shown or heard,
and LSL stays on this computer. The exit status is 1 if anything failed.
"""

import argparse
import io
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import traceback
from collections import Counter
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

from app.cli.main import main as evoke
from tests.manual.pages import ROOT, Command, pages
from tests.manual.parsing import fault, is_synopsis, parsed
from tests.real_data import DATA

EVOKE = (sys.executable, "-m", "app.cli")
PUBLIC = {"graz.gdf": DATA / "formats" / "graz_imagery.gdf"}
"""In formats that Evoke reads but does not write."""
NEEDS = {
    "console": "it needs a person",
    "record": "it needs an amplifier (it is run beside replay and simulate)",
    "launcher": "it would change this computer's desktop",
}
MENTION = "a mention or a synopsis, not a whole command"


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.manual", description=__doc__)
    known = [page.path.stem for page in pages()]
    parser.add_argument("pages", nargs="*", metavar="PAGE", help="default: all")
    wanted = parser.parse_args().pages or known
    if unknown := set(wanted) - set(known):
        parser.error(f"no page {', '.join(unknown)}; choose from {', '.join(known)}")
    _keep_to_this_computer()
    tally, alone = Counter(), set()
    for page in pages():
        if page.path.stem in wanted:
            with tempfile.TemporaryDirectory() as folder:
                os.environ["EVOKE_HOME"] = str(Path(folder, "home"))
                for verdict, what, why in _run_page(page, Path(folder), alone):
                    tally[verdict] += 1
                    print(f"{verdict:8}{page}: {what}" + (f"\n{'':10}{why}" if why else ""))
                    sys.stdout.flush()
    print(", ".join(f"{tally[own]} {own}" for own in ("ok", "skipped", "FAILED")))
    return bool(tally["FAILED"])


def _keep_to_this_computer():
    os.environ.update(
        LSLAPICFG=str(ROOT / "tests" / "lsl_loopback.cfg"),
        PULSE_SERVER=f"unix:{ROOT / 'tests' / 'no-sound'}",
        QT_QPA_PLATFORM="offscreen",
        EVOKE_LANGUAGE="en",
        EVOKE_DEBUG="1",
        PYTHONPATH=str(ROOT),
    )


def _run_page(page, folder, alone):
    """`alone` holds the commands already run that read no file, and so need no second run."""
    from tests.manual.desk import TESTED_ELSEWHERE, Desk

    desk = Desk(page, folder)
    for command in dict.fromkeys(page.commands):
        arguments = parsed(command.words)[0]
        if problem := fault(command):
            yield "FAILED", command, problem
        elif reason := _reason_to_skip(command, arguments):
            yield "skipped", command, reason
        elif command.words not in alone:
            if command.words[0] in ("demo", "doctor"):
                alone.add(command.words)
            problem = _run(_furnished(desk, command, arguments), arguments, folder)
            yield "FAILED" if problem else "ok", command, problem
    for number, example in enumerate(page.blocks("python"), 1):
        what = f"Python example {number}"
        if reason := TESTED_ELSEWHERE.get(str(page)):
            yield "skipped", what, reason
            continue
        try:
            with redirect_stdout(io.StringIO()):
                desk.run(example)
        except Exception:
            yield "FAILED", what, traceback.format_exc()
        else:
            yield "ok", what, ""


def _reason_to_skip(command, arguments):
    if is_synopsis(command) or not (arguments or command.words[-1] in ("--help", "--version")):
        return MENTION
    for word in command.words:
        if word in PUBLIC and not PUBLIC[word].exists():
            return "it needs the public recordings: set EVOKE_DATA"
    return NEEDS.get(command.words[0])


def _furnished(desk, command, arguments):
    """Lays out what the command reads. Returns it with its patterns expanded, as by a shell."""
    expanded = {}
    for path in getattr(arguments, "recordings", ()):
        expanded[str(path)] = [*dict.fromkeys(str(path).replace("*", own) for own in "12")]
        for name in expanded[str(path)]:
            if name in PUBLIC:
                shutil.copy(PUBLIC[name], desk.folder / name)
            elif path.suffix:  # Not the name of an analysis.
                desk.lay_recording(name)
    if model := getattr(arguments, "model", None):
        desk.lay_model(str(model))
    for word in command.words:
        if word.endswith(".toml"):
            (desk.folder / word).write_text(desk.page.blocks("toml")[0], encoding="utf-8")
    if command.words[0] == "study":
        _enrol(arguments)
    words = [own for word in command.words for own in expanded.get(word, [word])]
    return Command((*words, *["--headless"] * (words[0] == "demo")), command.fenced)


def _enrol(arguments):
    """Profiles that have been through the study's three days."""
    from tests.app.session import cohort

    shutil.rmtree(os.environ["EVOKE_HOME"], ignore_errors=True)
    person = cohort.speller if arguments.paradigm == "p300" else cohort.player
    for number, code in enumerate(arguments.codes or ["P01", "P02"]):
        person(code, number)


def _run(command, arguments, folder):
    """What went wrong, if anything."""
    if command.words[0] in ("replay", "simulate"):
        return _run_stream(command, arguments.name, folder)
    with chdir(folder), redirect_stdout(io.StringIO()) as said, redirect_stderr(said):
        try:
            status = evoke(command.words)
        except SystemExit as end:
            status = end.code
        except Exception:
            return traceback.format_exc()
    # With no screen and no sound, the doctor is right to find fault.
    if status == 0 or (command.words[0] == "doctor" and status == 1):
        return ""
    return _last_words(status, said.getvalue())


def _run_stream(command, name, folder):
    """Records two seconds of the stream, then presses Ctrl-C."""
    with subprocess.Popen(
        [*EVOKE, *command.words],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as publisher:
        try:
            next((line for line in publisher.stderr if "Ctrl-C" in line), None)
            file = f"heard-{publisher.pid}.xdf"
            words = ("record", "--stream", name, "-o", file, "--seconds", "2")
            problem = _run(Command(words, True), None, folder)
            publisher.send_signal(signal.SIGINT)
            said = publisher.communicate(timeout=30)[1]
        finally:
            publisher.kill()
    return problem or (_last_words(publisher.returncode, said) if publisher.returncode else "")


def _last_words(status, said):
    return f"exit status {status}: " + "\n".join(said.splitlines()[-6:])


if __name__ == "__main__":
    sys.exit(main())
