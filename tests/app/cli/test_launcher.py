import configparser
import os
import plistlib
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from PyQt6.QtGui import QImage

from app.errors import SessionError
from app.launcher import entries

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these stand in for other systems")
ODD = 'Zoé\'s "data" 100% $HOME `id` a\\b'


@pytest.fixture(autouse=True)
def user(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("EVOKE_HOME", str(tmp_path / ODD))
    monkeypatch.delenv("XDG_DATA_HOME", raising=False)
    monkeypatch.delenv("APPDATA", raising=False)
    return tmp_path


def fields_of(path):
    parser = configparser.ConfigParser(interpolation=None)
    parser.read(path, encoding="utf-8")
    return parser["Desktop Entry"]


def command_of(path):
    """As a menu reads it: the string's escapes first, then the quoting, then the field codes."""
    line = fields_of(path)["Exec"].replace("\\\\", "\\")
    words = re.findall(r'"((?:\\.|[^"\\])*)"', line)
    return [re.sub(r"\\(.)", r"\1", word).replace("%%", "%") for word in words]


def stand_in(path, script):
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return path


def test_the_entry_has_an_icon_and_keeps_the_data_folder(evoke, user):
    path = Path(evoke("launcher", "--json").json["launcher"])
    assert path == user / ".local/share/applications/evoke.desktop"
    assert QImage(fields_of(path)["Icon"]).width() == 256
    assert f"EVOKE_HOME={user / ODD}" in command_of(path)
    assert evoke("launcher", "--remove", "--json").json["removed"]
    assert not path.exists()
    assert "was not in the menu" in evoke("launcher", "--remove").out


@pytest.mark.skipif(not shutil.which("desktop-file-validate"), reason="needs desktop-file-utils")
def test_the_entry_meets_the_specification():
    checked = subprocess.run(["desktop-file-validate", entries.add_entry()], capture_output=True)
    assert (checked.returncode, checked.stdout) == (0, b"")


@pytest.mark.skipif(not shutil.which("xdotool"), reason="needs xdotool")
def test_a_click_shows_in_a_window_why_the_console_cannot_open(xvfb, user):
    (user / ODD).mkdir()
    (user / ODD / "settings.toml").write_text("version = 99")
    environment = os.environ | xvfb | {"EVOKE_HOME": str(user / "elsewhere")}
    search = ["xdotool", "search", "--onlyvisible", "--name", "^Evoke$"]
    with subprocess.Popen(command_of(entries.add_entry()), env=environment) as clicked:
        try:
            deadline_s = time.monotonic() + 60
            while clicked.poll() is None and time.monotonic() < deadline_s:
                if subprocess.run([*search, "windowfocus"], env=environment).returncode == 0:
                    subprocess.run(["xdotool", "key", "Return"], env=environment)
                time.sleep(0.2)
        finally:
            clicked.kill()
    assert clicked.returncode == 2
    assert (user / ODD / "settings.toml").read_text() == "version = 99"


def test_the_mac_bundle_starts_this_python_with_the_data_folder(user, monkeypatch):
    python = stand_in(user / "my python", 'printf "%s\\n" "$@"')
    monkeypatch.setattr(sys, "executable", str(python))
    contents = entries.add_entry("darwin") / "Contents"
    about = plistlib.loads((contents / "Info.plist").read_bytes())
    ran = subprocess.check_output([contents / "MacOS" / about["CFBundleExecutable"]], text=True)
    assert ran.splitlines()[:4] == ["-P", "-m", "app.launcher", f"EVOKE_HOME={user / ODD}"]
    assert (contents / "Resources" / about["CFBundleIconFile"]).read_bytes()[:4] == b"icns"
    assert entries.remove_entry("darwin")
    assert not contents.parent.exists()


@pytest.mark.parametrize("act", [entries.add_entry, entries.remove_entry])
def test_another_makers_bundle_is_left_alone(act):
    theirs = entries.entry_path("darwin") / "Contents" / "Info.plist"
    theirs.parent.mkdir(parents=True)
    theirs.write_text("theirs")
    with pytest.raises(SessionError, match="another program"):
        act("darwin")
    assert theirs.read_text() == "theirs"


def test_a_refusal_by_windows_says_how_to_make_the_shortcut_by_hand(user, monkeypatch):
    stand_in(user / "powershell", '[ -s "$LINK_ICON" ] && echo "Blocked by policy" >&2; exit 1')
    monkeypatch.setenv("PATH", str(user))
    with pytest.raises(SessionError, match=r"Blocked by policy.*pythonw\.exe -P -m app\.launcher"):
        entries.add_entry("win32")
