"""What a profile's files share: a version, one wording of damage, and never losing a bad file."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from app.errors import SessionError
from app.session.home import unused_path, write_atomically
from assets.translations import tr


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Whatever goes wrong in making sense of the file means that it is damaged."""
    try:
        yield
    except (
        ArithmeticError,
        AttributeError,
        LookupError,
        RecursionError,
        TypeError,
        ValueError,
    ) as error:
        raise SessionError(
            tr("{path} is damaged. Restore it from a backup, or move it away.", path=path)
        ) from error


def require_version(version: object, newest: int, path: Path) -> None:
    if type(version) is not int or version < 1:
        raise ValueError("the version is not a whole number from 1")
    if version > newest:
        raise SessionError(tr("A newer release wrote {path}. Update Evoke.", path=path))


def texts(values: object) -> tuple[str, ...]:
    """A stored list of texts, each of which can be shown and saved."""
    if not isinstance(values, list):
        raise TypeError("expected a list")
    return tuple(str.encode(value).decode() for value in values)


def replace_document(path: Path, content: bytes, load: Callable[[Path], object]) -> None:
    """If `load` refuses the file that is there, a copy of it stays beside the new one."""
    try:
        if path.exists():
            load(path)
    except SessionError:
        shutil.copy(path, unused_path(path.parent, f"unreadable_{path.stem}", path.suffix))
    write_atomically(path, content)
