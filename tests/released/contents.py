"""What Evoke finds in each stored thing, as JSON data to set beside `expected.json`."""

import hashlib
import json
from collections import Counter
from dataclasses import asdict

import numpy as np

from app.session.marks import load_marks
from app.session.models import models_of
from app.session.profile_archive import import_profile
from app.session.profiles import Profile, open_profile
from app.session.settings import load_settings
from app.session.study_results import measured
from app.session.writing import load_lexicon
from hardware.formats.reading import read_recording
from processing.language.layout import load_layout
from processing.model_file import load_model
from processing.paradigms import Options, paradigm_named
from processing.toolbox.spec import load_pipeline

EXPECTED, EXCERPT = "expected.json", "excerpt.xdf"
RECORDING = "profile/sessions/*/*_copy.xdf"


def recording(path):
    own = read_recording(path)
    return {
        "info": asdict(own.info),
        "about": own.about,
        "warnings": own.warnings,
        "samples": own.times_s.size,
        "first_uv": own.samples_uv[:, 0].tolist(),
        "last_uv": own.samples_uv[:, -1].tolist(),
        "sizes_uv": np.abs(own.samples_uv).mean(axis=1, dtype=float).tolist(),
        "span_s": own.times_s[[0, -1]].tolist(),
        "markers": Counter(marker.kind for marker in own.markers),
        "last_markers": [[m.time_s, m.text, m.duration_s] for m in own.markers[-3:]],
    }


def model(path):
    own = load_model(path)
    paradigm, excerpt = paradigm_named(own.paradigm), read_recording(path.with_name(EXCERPT))
    return {
        "kind": [own.paradigm, own.method, own.channels, own.rate_hz],
        "auc": paradigm.describe(own).data["auc"],
        "decoded": paradigm.decode([excerpt], own, Options()).data,
    }


def profile(folder):
    own = Profile(folder)
    models, problems = models_of(own)
    named = [name for entry in own.history for name in entry.recordings]
    study = measured(own, "p300")
    return {
        "record": asdict(own.record),
        "history": [asdict(entry) | {"when": entry.when.isoformat()} for entry in own.history],
        "settings": asdict(own.load_settings()),
        "lexicon": asdict(load_lexicon(own)),
        "models": {kind: own.relative(stored.path) for kind, stored in models.items()},
        "problems": problems,
        "recordings": [recording(own.path(name)) for name in named],
        "texts": [path.read_text(encoding="utf-8") for path in sorted(folder.rglob("*.txt"))],
        "study": {"days": study.days, "auc": list(study.values["auc"].values())},
    }


def archive(path):
    """Imports it into `EVOKE_HOME`."""
    return profile(open_profile(import_profile(path)).folder)


def marks(folder):
    """They must be in `EVOKE_HOME`, where Evoke looks them up by their recording."""
    return asdict(load_marks(next(folder.parent.glob(RECORDING))))


READERS = {
    "models/*/*.model": model,
    "profile": profile,
    "*.zip": archive,
    "marks": marks,
    "settings.toml": lambda path: asdict(load_settings(path)),
    "pipeline.toml": lambda path: asdict(load_pipeline(path)),
    "layout.toml": lambda path: asdict(load_layout(path)),
}


def content(path):
    (reader,) = (reader for pattern, reader in READERS.items() if path.match(pattern))
    return json.loads(json.dumps(reader(path)))


def checksums(folder):
    return {
        path.relative_to(folder).as_posix(): hashlib.sha256(path.read_bytes()).hexdigest()[:16]
        for path in sorted(folder.rglob("*"))
        if path.is_file() and path != folder / EXPECTED
    }
