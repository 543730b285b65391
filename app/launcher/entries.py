"""Writes and removes this user's menu entry, in each system's own form."""

import os
import plistlib
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from app.errors import SessionError
from app.launcher.start import KEPT_VARIABLES
from assets.icons import ICON
from assets.translations import tr

BUNDLE_ID = "evoke-bci.console"
# The values come by the environment, where no character of a path can be read as code.
MAKE_SHORTCUT = (
    "$link = (New-Object -ComObject WScript.Shell).CreateShortcut($env:LINK_PATH); "
    "$link.TargetPath = $env:LINK_TARGET; $link.Arguments = $env:LINK_ARGUMENTS; "
    "$link.IconLocation = $env:LINK_ICON; $link.Description = $env:LINK_ABOUT; $link.Save()"
)


def entry_path(platform: str = sys.platform) -> Path:
    if platform == "darwin":
        return Path.home() / "Applications" / "Evoke.app"
    if platform == "win32":
        return _roaming() / "Microsoft" / "Windows" / "Start Menu" / "Programs" / "Evoke.lnk"
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    return data / "applications" / "evoke.desktop"


def add_entry(platform: str = sys.platform) -> Path:
    """Make the entry start this very installation, with the present data folder and LSL file."""
    path = entry_path(platform)
    _check_ours(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    write = {"darwin": _write_bundle, "win32": _write_shortcut}.get(platform, _write_desktop_file)
    write(path, [sys.executable, "-P", "-m", "app.launcher", *_variables()])
    return path


def remove_entry(platform: str = sys.platform) -> bool:
    """Whether there was one."""
    path = entry_path(platform)
    _check_ours(path)
    found = path.exists()
    if path.is_dir():
        shutil.rmtree(path)
    path.unlink(missing_ok=True)
    if platform == "win32":
        _windows_icon().unlink(missing_ok=True)
    return found


def _check_ours(path: Path) -> None:
    """Another maker's Evoke.app must be neither written into nor deleted."""
    about = path / "Contents" / "Info.plist"
    if path.is_dir() and not (about.is_file() and BUNDLE_ID.encode() in about.read_bytes()):
        raise SessionError(
            tr("{path} belongs to another program. Rename it, then try again.", path=path)
        )


def _variables() -> list[str]:
    chosen = {name: value for name in KEPT_VARIABLES if (value := os.environ.get(name))}
    for name in chosen.keys() - {"EVOKE_LANGUAGE"}:
        chosen[name] = str(Path(chosen[name]).expanduser().absolute())
    return [f"{name}={value}" for name, value in chosen.items()]


def _about() -> str:
    return tr("Write and play by brain-computer interface")


def _write_desktop_file(path: Path, command: Sequence[str]) -> None:
    """Follows freedesktop.org's Desktop Entry Specification, which escapes a command twice."""
    quoted = ('"' + re.sub(r'(["`$\\])', r"\\\1", word) + '"' for word in command)
    fields = {
        "Type": "Application",
        "Name": "Evoke",
        "Comment": _about(),
        "Exec": " ".join(quoted).replace("%", "%%"),
        "Icon": str(ICON),
        "Terminal": "false",
        "Categories": "Utility;Accessibility;",
        "Keywords": "BCI;EEG;P300;SSVEP;",
        "StartupWMClass": "Evoke",
    }
    escapes = str.maketrans({"\\": "\\\\", "\n": "\\n"})
    lines = (f"{key}={value.translate(escapes)}\n" for key, value in fields.items())
    path.write_text("[Desktop Entry]\n" + "".join(lines), encoding="utf-8")


def _write_bundle(path: Path, command: Sequence[str]) -> None:
    contents = path / "Contents"
    for folder in ("MacOS", "Resources"):
        (contents / folder).mkdir(parents=True, exist_ok=True)
    about = {
        "CFBundleName": "Evoke",
        "CFBundleIdentifier": BUNDLE_ID,
        "CFBundlePackageType": "APPL",
        "CFBundleExecutable": "evoke",
        "CFBundleIconFile": "evoke.icns",
        "NSHighResolutionCapable": True,
    }
    (contents / "Info.plist").write_bytes(plistlib.dumps(about))
    program = contents / "MacOS" / "evoke"
    program.write_text(f"#!/bin/sh\nexec {shlex.join(command)}\n", encoding="utf-8")
    program.chmod(0o755)
    _render_icon(contents / "Resources" / "evoke.icns")


def _write_shortcut(path: Path, command: Sequence[str]) -> None:
    icon = _windows_icon()
    icon.parent.mkdir(parents=True, exist_ok=True)
    _render_icon(icon)
    values = {
        "LINK_PATH": str(path),
        "LINK_TARGET": str(Path(command[0]).with_name("pythonw.exe")),
        "LINK_ARGUMENTS": subprocess.list2cmdline(command[1:]),
        "LINK_ICON": str(icon),
        "LINK_ABOUT": _about(),
    }
    made = subprocess.run(
        ["powershell", "-NoProfile", "-NonInteractive", "-Command", MAKE_SHORTCUT],
        env=os.environ | values,
        capture_output=True,
        errors="replace",
    )
    if made.returncode:
        raise SessionError(
            tr(
                "Windows did not make the shortcut ({reason}). Make one by hand, to: {command}",
                reason=made.stderr.strip().partition("\n")[0],
                command=subprocess.list2cmdline([values["LINK_TARGET"], *command[1:]]),
            )
        )


def _roaming() -> Path:
    return Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming")


def _windows_icon() -> Path:
    return _roaming() / "evoke" / "evoke.ico"


def _render_icon(path: Path) -> None:
    """In the format that the suffix names. If Qt lacks it, the system shows its plain icon."""
    from PyQt6.QtGui import QImage

    QImage(str(ICON)).save(str(path))
