"""Keeps one of everything that Evoke stores, for every later release to open.

    python -m tests.released.make version2

All of it comes from the simulated subject, through Evoke's own code. A folder that exists is never
touched: users have such files.
"""

import json
import os
import shutil
import sys
import tempfile
from dataclasses import fields
from pathlib import Path

from app.session.home import home
from app.session.marks import save_marks
from app.session.profile_archive import export_profile
from app.session.settings import CHOICES, LIMITS, Settings, save_settings
from processing.exclusions import Exclusions
from processing.language.layout import layout_text
from processing.toolbox.spec import PipelineSpec
from tests.released import RELEASED, contents
from tests.released.training import make_models
from tests.released.visiting import make_profile

PIPELINE = PipelineSpec(
    name="Essai à 60 Hz",
    filter="chebyshev",
    low_hz=0.5,
    high_hz=20,
    order=2,
    notch_hz=60,
    start_s=-0.1,
    end_s=0.7,
    decimated_hz=40,
    channels=("Cz", "Pz"),
    spatial="xdawn",
    components=2,
    features="autoregressive",
    lags=3,
    classifier="svm",
    penalty=0.1,
)
_TEXTS = {
    "speller.method": "subspace",
    "game.method": "fbcca",
    "writing.layout": "classic",
    "source.kind": "simulator",
    "source.name": "motor",
    "source.port": "COM3",
    "console.language": "fr",
    "console.theme": "dark",
}


def make(folder):
    if folder.exists():
        raise SystemExit(f"{folder} exists, and released files are never made again.")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        os.environ |= {"EVOKE_HOME": str(scratch / "maker"), "EVOKE_LANGUAGE": "en"}
        draft = scratch / "draft"
        _write_files(draft, scratch)
        write_expected(draft, scratch)
        shutil.copytree(draft, folder)


def write_expected(folder, scratch):
    found = {}
    for path in (own for pattern in contents.READERS for own in sorted(folder.glob(pattern))):
        os.environ["EVOKE_HOME"] = str(folder if path.name == "marks" else scratch / path.name)
        found[path.relative_to(folder).as_posix()] = contents.content(path)
    rounded = json.loads(json.dumps(found), parse_float=lambda text: float(f"{float(text):.8g}"))
    lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(own)}" for name, own in rounded.items())
    checksums = json.dumps(contents.checksums(folder), indent=0)
    text = f'{{"contents": {{\n{lines}\n}},\n"checksums": {checksums}}}\n'
    (folder / contents.EXPECTED).write_bytes(text.encode())


def unusual_settings():
    """Every setting off its default."""
    usual = settings = Settings()
    for key in usual.keys():  # noqa: SIM118 (it is no mapping)
        settings = settings.changed(key, _other(key, usual.value(key)))
        assert settings.value(key) != usual.value(key), key
    return settings


def _other(key, default):
    if key in LIMITS:
        low, high = LIMITS[key]
        step = 1 if isinstance(default, int) else min(0.5, (high - low) / 1000)
        return round(default + step if default + step <= high else default - step, 6)
    if key in CHOICES:
        return next(choice for choice in CHOICES[key] if choice != default)
    if isinstance(default, bool):
        return not default
    if isinstance(default, tuple):
        return (key, "Café")
    return f"#12{default[3:]}" if default.startswith("#") else _TEXTS.get(key, f"{key} é")


def _write_files(folder, scratch):
    make_models(folder / "models", scratch)
    profile = make_profile()
    shutil.copytree(profile.folder, folder / "profile")
    export_profile(profile.folder, folder / "profile.zip")
    save_marks(next(folder.glob(contents.RECORDING)), Exclusions(("Pz",), ((0.5, 1.25), (3, 4))))
    shutil.copytree(home() / "marks", folder / "marks")
    save_settings(unusual_settings(), folder / "settings.toml")
    assert all(getattr(PIPELINE, own.name) != own.default for own in fields(PIPELINE))
    (folder / "pipeline.toml").write_bytes(PIPELINE.to_toml().encode())
    (folder / "layout.toml").write_bytes(layout_text("writing", "fr").encode())


if __name__ == "__main__":
    if len(sys.argv) != 2 or not sys.argv[1].startswith("version"):
        raise SystemExit(__doc__)
    make(RELEASED / sys.argv[1])
