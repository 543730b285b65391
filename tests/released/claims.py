"""Opens small files that claim a great deal, with little memory to spare. Prints what each gave.

A process of its own, since the cap cannot be lifted again.
"""

import io
import json
import resource
import struct
import sys
import zipfile
from pathlib import Path

import numpy as np
import psutil

from app.errors import SessionError
from app.session.profile_archive import import_profile
from app.session.settings import load_settings
from hardware.formats.reading import read_recording
from processing.errors import DataError
from processing.language.layout import load_layout
from processing.model_file import load_model
from processing.paradigms import Options, paradigm_named
from processing.toolbox.spec import load_pipeline
from tests.released import RELEASED
from tests.released.contents import EXCERPT
from tests.released.damage import members_of, npy, zipped

SPARE_BYTES = 50 * 2**20
MODELS = RELEASED / "version1" / "models"


def model(name, header=None, settings=None, **arrays):
    members = members_of(MODELS / f"{name}.model")
    document = json.loads(members["model.json"]) | (header or {})
    for key, value in (settings or {}).items():
        old = document["settings"][key]
        document["settings"][key] = old | value if isinstance(value, dict) else value
    changed = {f"{key}.npy": own for key, own in arrays.items()}
    content = zipped(members | changed | {"model.json": json.dumps(document)})
    excerpt = read_recording((MODELS / name).with_name(EXCERPT))

    def decode(path):
        loaded = load_model(path)
        paradigm_named(loaded.paradigm).decode([excerpt], loaded, Options())

    return content, decode


def bare_header(shape):
    stream = io.BytesIO()
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(stream, header)
    return stream.getvalue()


def inflating():
    """A zip whose one member unpacks to more than is spare, and a copy that understates it."""
    stream = io.BytesIO()
    with (
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("model.json", "w") as member,
    ):
        for _ in range(SPARE_BYTES // 2**20 + 1):
            member.write(bytes(2**20))
    understated = bytearray(stream.getvalue())
    struct.pack_into("<I", understated, understated.rindex(b"PK\1\2") + 24, 100)
    return stream.getvalue(), bytes(understated)


def huge_archive():
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("profile.toml", "")
        archive.getinfo("profile.toml").file_size = 2**50
    return stream.getvalue()


def claims():
    """Each is a file's content, or the size of one that is mostly blank; and its reader."""
    deep_key, readers = b"a." * 30_000 + b"a = 1", (load_layout, load_settings, load_pipeline)
    frank, understated = inflating()
    return {
        "file": (2**31, load_model),
        "member": (frank, load_model),
        "understated member": (understated, load_model),
        "members": (zipped(dict.fromkeys(map(str, range(600)), b"")), load_model),
        "header": model("p300/lda", {"warnings": ["x" * 4_200_000]}),
        "shape": model("p300/lda", scorer_weights=bare_header((10**6, 10**6))),
        "empty shape": model("p300/autoregressive", scorer_weights=bare_header((0, 10**9))),
        "channels": model("p300/lda", {"channels": ["Cz"] * 10**5}),
        "rate": model("p300/lda", {"rate_hz": 1e12}),
        "bins": model(
            "p300/lda",
            settings={"epoching": {"start_s": -4.9, "end_s": 4.9, "bins": 30_000}},
            scorer_weights=npy(np.zeros((2, 30_000))),
        ),
        "notches": model("errp/default", settings={"epoching": {"mains_hz": [20] * 10**5}}),
        "lags": model("p300/autoregressive", scorer_weights=npy(np.zeros((2, 20_000)))),
        "sources": model("p300/riemann", scorer_unmixing=npy(np.zeros((20_000, 2)))),
        "window": model("movement/wavelet", settings={"window_s": 1e7}),
        "examples": model("movement/wavelet", labels=npy(np.arange(10**5) % 2)),
        "frequencies": model(
            "ssvep/cca", settings={"frequencies_hz": np.linspace(3, 50, 4000).tolist()}
        ),
        "bands": model("fingers/ridge", settings={"bands_hz": [[8, 13]] * 5000}),
        "archive": (huge_archive(), import_profile),
        **{f"file for {read.__name__}": (2**31, read) for read in readers},
        **{f"key for {read.__name__}": (deep_key, read) for read in readers},
    }


def outcome(content, read, path):
    with path.open("wb") as file:
        file.write(b"PK" if isinstance(content, int) else content)
        file.truncate(content if isinstance(content, int) else None)
    try:
        read(path)
    except (DataError, SessionError) as error:
        return f"{error} {error.__cause__!r}"
    finally:
        path.unlink()
    return "opened"


if __name__ == "__main__":
    cases, path = claims(), Path(sys.argv[1])
    for name in ("p300/riemann", "errp/default"):
        assert outcome(*model(name), path) == "opened"  # And all that decodes is now loaded.
    cap = psutil.Process().memory_info().vms + SPARE_BYTES
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    print(json.dumps({name: outcome(*own, path) for name, own in cases.items()}))
