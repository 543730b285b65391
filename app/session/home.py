"""Where Evoke keeps a user's data, and how it writes there."""

import os
from datetime import datetime
from itertools import count
from pathlib import Path

from platformdirs import user_data_path

from processing.atomic import replacing
from processing.text_file import read_text as read_text


def home() -> Path:
    """`EVOKE_HOME`, or the user's data folder. It may not exist yet."""
    chosen = os.environ.get("EVOKE_HOME")
    return Path(chosen).expanduser().absolute() if chosen else user_data_path("evoke", False)


def private_folder(folder: Path) -> Path:
    """Create the folder and its missing parents, for their owner only."""
    if not folder.is_dir():
        private_folder(folder.parent)
        folder.mkdir(mode=0o700, exist_ok=True)
    return folder


def unused_path(folder: Path, name: str, suffix: str = "") -> Path:
    """A path named by the date and time, that nothing has yet."""
    stem = f"{datetime.now():%Y-%m-%d_%H%M%S}_{name}"
    private_folder(folder)
    paths = (folder / f"{stem}{f'-{copy}' if copy > 1 else ''}{suffix}" for copy in count(1))
    return next(path for path in paths if not path.exists())


def write_atomically(path: Path, content: bytes) -> None:
    """Replace the file whole or not at all. Only its owner can read it."""
    private_folder(path.parent)
    with replacing(path) as file:
        file.write(content)
