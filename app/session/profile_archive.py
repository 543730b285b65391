"""A whole profile in one zip file, to back it up or to carry it to another computer."""

import os
import re
import shutil
import struct
import tempfile
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PurePosixPath

from app.errors import SessionError
from app.session.documents import require_version
from app.session.home import private_folder
from app.session.profiles import RECORD_FILE, Profile, free_folder, profiles_folder
from assets.translations import tr
from processing.atomic import replacing

FORMAT_VERSION = 1
MAX_FILES = 100_000
MAX_DEPTH = 32
MAX_BYTES = 2**40
_PRIVATE = 0o600
_LABEL = b"evoke-profile "
"""With the version, the zip's comment. An archive without it is of version 1."""
_END = struct.Struct("<4s6xH10x")
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    FileExistsError,
    IsADirectoryError,
    KeyError,
    OverflowError,
    RuntimeError,
    ValueError,
)


def export_profile(
    folder: Path, archive: Path, progress: Callable[[float], None] = lambda share: None
) -> Path:
    if archive.exists():
        raise SessionError(tr("{path} exists already. Choose another name.", path=archive))
    files = [path for path in sorted(folder.rglob("[!.]*")) if path.is_file()]
    with replacing(archive) as file, zipfile.ZipFile(file, "w", strict_timestamps=False) as packed:
        packed.comment = b"%s%d" % (_LABEL, FORMAT_VERSION)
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
        except _DAMAGE as error:
            raise SessionError(
                tr("{path} is not a whole exported profile. Export it again.", path=archive)
            ) from error
        profile = Profile(draft)
        profile.load_settings()
        folder = free_folder(code or profile.code)
        if folder.exists() and any(folder.iterdir()):
            raise SessionError(
                tr(
                    "{path} holds an older profile's files. Move it away, or choose another code.",
                    path=folder,
                )
            )
        profile.update(code=(code or profile.code).strip())
        draft.rename(folder)
    return profile.code


def _unpack(archive: Path, folder: Path, progress: Callable[[float], None]) -> None:
    if not archive.is_file():
        raise SessionError(tr("There is no file {path}. Check its name and folder.", path=archive))
    with zipfile.ZipFile(archive) as packed:
        members = _members(packed, archive)
        if sum(member.file_size for member in members) > shutil.disk_usage(folder).free:
            raise SessionError(tr("The disk has no room for this profile. Free some space."))
        for done, member in enumerate(members):
            progress(done / len(members))
            name = PurePosixPath(member.filename)
            path = private_folder(folder / name.parent) / name.name
            path.touch(_PRIVATE, exist_ok=False)
            with packed.open(member) as source, path.open("wb") as target:
                shutil.copyfileobj(source, target)


def _members(packed: zipfile.ZipFile, archive: Path) -> list[zipfile.ZipInfo]:
    """The files, all checked before any is unpacked."""
    if label := re.fullmatch(_LABEL + rb"(\d+)", packed.comment):
        require_version(int(label[1]), FORMAT_VERSION, archive)
    packed.getinfo(RECORD_FILE)
    members = packed.infolist()
    if len(members) > MAX_FILES or sum(member.file_size for member in members) > MAX_BYTES:
        raise SessionError(
            tr("{path} is too large to be a profile. Choose an exported profile.", path=archive)
        )
    if _count_stated(archive, packed.comment) not in (len(members), None):
        raise zipfile.BadZipFile("the directory has lost entries")
    for member in members:
        name = PurePosixPath(member.filename)
        outside = name.is_absolute() or ".." in name.parts or {"\\", ":"} & set(member.filename)
        # zipfile unpacks the other methods without a bound on memory.
        bounded = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        if (
            outside
            or not bounded
            or not 0 < len(name.parts) <= MAX_DEPTH
            or member.header_offset < 0
        ):
            raise zipfile.BadZipFile(member.filename)
        # A file that its own header takes for a folder would be left out in silence.
        if member.is_dir() and member.file_size:
            raise zipfile.BadZipFile(member.filename)
    return [member for member in members if not member.is_dir()]


def _count_stated(archive: Path, comment: bytes) -> int | None:
    """How many entries the zip's last record says there are, which zipfile does not check."""
    with archive.open("rb") as file:
        file.seek(-_END.size - len(comment), os.SEEK_END)
        signature, count = _END.unpack(file.read(_END.size))
    return count if signature == b"PK\5\6" and count < 0xFFFF else None
