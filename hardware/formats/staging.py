"""Lets an export appear whole, for its owner alone, and never in place of another file."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from assets.translations import tr
from hardware.errors import HardwareError
from processing.recording import Recording


@contextmanager
def staging(target: Path, folder: Path) -> Iterator[Path]:
    """A private folder within `folder` to draft `target` in. Errors inside become plain ones."""
    try:
        make_folder(folder)
        with TemporaryDirectory(prefix=".evoke-", dir=folder) as draft, np.errstate(all="ignore"):
            yield Path(draft)
    except OSError as error:
        raise HardwareError(
            tr(
                "{path} could not be written ({reason}). Choose another folder, or make room.",
                path=target,
                reason=error.strerror or error,
            )
        ) from error
    except (ValueError, RuntimeError, MemoryError) as error:
        raise HardwareError(
            tr(
                "The recording does not fit the format of {path} ({reason}). Export it as FIF.",
                path=target,
                reason=error,
            )
        ) from error


def make_folder(folder: Path) -> None:
    for each in reversed([folder, *folder.parents]):
        if not each.exists():
            each.mkdir(mode=0o700, exist_ok=True)


def seal(draft: Path) -> None:
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    with suppress(PermissionError):  # A FAT memory stick has no owners.
        draft.chmod(0o600)


def publish(targets: Mapping[Path, Path]) -> None:
    """Moves each draft to its target, in order; or none, if any target is taken."""
    claimed = []
    try:
        for draft in targets:
            seal(draft)
        for target in targets.values():
            make_folder(target.parent)
            try:
                target.touch(mode=0o600, exist_ok=False)
            except FileExistsError:
                raise taken(target) from None
            claimed.append(target)
        for draft, target in targets.items():
            draft.replace(target)
    except BaseException:
        for target in claimed:
            target.unlink(missing_ok=True)
        raise


def taken(path: Path) -> HardwareError:
    return HardwareError(
        tr("{path} already exists, and Evoke never overwrites. Choose another name.", path=path)
    )


def check_exportable(recording: Recording) -> None:
    if not recording.times_s.size:
        raise HardwareError(tr("The recording holds no samples. Choose another recording."))
