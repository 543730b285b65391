import json
import struct
import subprocess
import sys

import pytest

from app.errors import SessionError
from app.session import profile_archive
from app.session.profile_archive import import_profile
from processing.errors import DataError
from processing.model_file import Model, save_model
from tests.released import RELEASED

ARCHIVE = RELEASED / "version1" / "profile.zip"
REASONS = {
    "understated member": "damaged",
    "bins": "out of range",
    "notches": "out of range",
    "key for": "nested too deeply",
}
"""Every other is called too large."""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")
def test_files_that_claim_too_much_are_refused_with_little_memory(tmp_path, request):
    command = [sys.executable, "-m", "tests.released.claims", tmp_path / "file"]
    done = subprocess.run(command, cwd=request.config.rootpath, capture_output=True, timeout=90)
    assert done.returncode == 0, done.stderr.decode()
    outcomes = json.loads(done.stdout)
    assert outcomes
    for name, outcome in outcomes.items():
        assert REASONS.get(name.split(" load_")[0], "too large") in outcome, name


def test_a_model_that_could_not_be_opened_is_not_written(tmp_path):
    with pytest.raises(DataError, match="channels is 3000, and the limit is 2048"):
        save_model(Model("p300", "default", ("Cz",) * 3000, 256.0), tmp_path / "model")
    assert not (tmp_path / "model").exists()


def test_an_archive_of_too_many_files_is_refused(monkeypatch):
    monkeypatch.setattr(profile_archive, "MAX_FILES", 3)
    with pytest.raises(SessionError, match="too large"):
        import_profile(ARCHIVE)


def test_an_archive_whose_directory_hides_files_is_refused(tmp_path):
    """One entry claims a comment so long that it covers the entries after it."""
    content = bytearray(ARCHIVE.read_bytes())
    entry = content.rindex(b"PK\1\2", 0, content.rindex(b"profile.toml"))
    struct.pack_into("<H", content, entry + 32, 60_000)
    (tmp_path / "profile.zip").write_bytes(content)
    with pytest.raises(SessionError, match="not a whole"):
        import_profile(tmp_path / "profile.zip")
