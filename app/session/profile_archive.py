"""A whole profile in one zip file, to back it up or to carry it to another computer."""

import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PurePosixPath

from app.errors import SessionError
from app.session.home import private_folder
from app.session.profiles import RECORD_FILE, Profile, free_folder, profiles_folder
from assets.translations import tr
from processing.atomic import replacing

_PRIVATE = 0o600


def export_profile(
    folder: Path, archive: Path, progress: Callable[[float], None] = lambda share: None
) -> Path:
    if archive.exists():
        raise SessionError(tr("{path} exists already. Choose another name.", path=archive))
    files = [path for path in sorted(folder.rglob("[!.]*")) if path.is_file()]
    with replacing(archive) as file, zipfile.ZipFile(file, "w", strict_timestamps=False) as packed:
        for done, path in enumerate(files):
            progress(done / len(files))
            packed.write(path, path.relative_to(folder).as_posix())
    return archive


def import_profile(
    archive: Path, code: str | None = None, progress: Callable[[float], None] = lambda share: None
) -> str:
    """Add the profile under its own code or under `code`, whole or not at all. Gives the code."""
    with tempfile.TemporaryDirectory(dir=private_folder(profiles_folder()), prefix=".") as scratch:
        draft = private_folder(Path(scratch) / "profile")
        try:
            _unpack(archive, draft, progress)
        except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError) as error:
            raise SessionError(
                tr("{path} is not a whole exported profile. Export it again.", path=archive)
            ) from error
        profile = Profile(draft)
        profile.load_settings()
        folder = free_folder(code or profile.code)
        profile.update(code=(code or profile.code).strip())
        draft.rename(folder)
    return profile.code


def _unpack(archive: Path, folder: Path, progress: Callable[[float], None]) -> None:
    if not archive.is_file():
        raise SessionError(tr("There is no file {path}. Check its name and folder.", path=archive))
    with zipfile.ZipFile(archive) as packed:
        packed.getinfo(RECORD_FILE)
        members = [member for member in packed.infolist() if not member.is_dir()]
        if sum(member.file_size for member in members) > shutil.disk_usage(folder).free:
            raise SessionError(tr("The disk has no room for this profile. Free some space."))
        for done, member in enumerate(members):
            progress(done / len(members))
            name = PurePosixPath(member.filename)
            if name.is_absolute() or ".." in name.parts or {"\\", ":"} & set(member.filename):
                raise zipfile.BadZipFile(member.filename)
            path = private_folder(folder / name.parent) / name.name
            path.touch(_PRIVATE)
            with packed.open(member) as source, path.open("wb") as target:
                shutil.copyfileobj(source, target)
