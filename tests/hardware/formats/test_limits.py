import gzip
import json
import os
import struct
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from hardware.errors import HardwareError
from hardware.formats import limits, memory, text_blocks
from hardware.formats.reading import describe
from processing.recording import SignalInfo
from tests.hardware.made_up import recording, xdf_chunk, xdf_stream
from tests.hardware.specimens import MADE, bci2000, eeglab, specimen

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS and /proc")

UNDER_A_CAP = """
import importlib, json, resource, sys, time
from hardware.errors import HardwareError
from hardware.formats.reading import FORMATS, read_recording

for module in FORMATS.values():
    importlib.import_module(f"hardware.formats.{module}")
cap = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize() + 200 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
for path in sys.argv[1:]:
    try:
        print(json.dumps(f"read {read_recording(path).times_s.size} samples"))
    except HardwareError as error:
        print(json.dumps(str(error)))
"""
CHANNELS, RATE, HEADER = "Evoke reads 1 to 2048", "1 to 100000 Hz", "more than 4 MiB"
CHUNK, MARKERS, EXPANDS = "256 MiB in one piece", "2000000 markers", "100 times its size"
ALL_READ = "read 300 samples"


def patched(name, at, new):
    """`at` is a place, or the bytes to replace."""

    def make(folder):
        content = (path := specimen(folder, name)).read_bytes()
        start, stop = (at, at + len(new)) if isinstance(at, int) else (content.index(at), None)
        path.write_bytes(content[:start] + new + content[stop or start + len(at) :])
        return path

    return make


def written(name, content, size=None):
    def make(folder):
        (folder / name).write_bytes(content())
        if size:
            os.truncate(folder / name, size)
        return folder / name

    return make


def amp(number=1, channels=1, rate_hz=100):
    return xdf_stream(number, "amp", "EEG", rate_hz, "int16", [[1] * channels] * 300, [None] * 300)


def chunk_of(count, row_bytes, stream=1):
    """The start of an XDF chunk of so many samples."""
    return struct.pack("<BQHIBQ", 8, count * row_bytes + 15, 3, stream, 8, count)


def many_codes():
    codes = xdf_stream(2, "codes", "Markers", 0, "int16", [], [])
    return b"XDF:" + amp() + codes + chunk_of(2_000_001, 3, 2) + bytes(6_000_003)


def edf(lengths, body, last_label="EEG"):
    count = len(lengths)
    header = f"{'0':168}01.01.2400.00.00{256 * (count + 1):<52}{1:<8}{1:<8}{count:<4}"
    header += "".join(f"{label:16}" for label in [*map(str, range(count - 1)), last_label])
    header += " " * 88 * count + "".join(f"{bound:<8}" * count for bound in (-9, 9, -9, 9))
    header += " " * 80 * count + "".join(f"{length:<8}" for length in lengths) + " " * 32 * count
    return header.encode() + body


def tag(kind, size, body=b""):
    return struct.pack(">iiii", kind, 3, size, 0) + body


def fif_with(extra, name="a.fif", pack=bytes):
    def make(folder):
        content = specimen(folder, "own.fif").read_bytes()
        at = content.rindex(struct.pack(">iii", 300, 4, 1200))
        (folder / name).write_bytes(pack(content[:at] + extra() + content[at:]))
        return folder / name

    return make


def companion(suffix, change):
    def make(folder):
        change((path := specimen(folder, "own.vhdr")).with_suffix(suffix))
        return path

    return make


def set_with(made=MADE, **options):
    return lambda folder: eeglab(folder / "a.set", made, **options) or folder / "a.set"


def flickering_states(folder):
    bci2000(folder / "a.dat", recording(2, info=SignalInfo(("Cz",), 100.0)))
    with (folder / "a.dat").open("ab") as file:
        file.write(b"\0\0\0\0\1\0\0\0\0\0\2\0" * 1_000_001)
    return folder / "a.dat"


FLAT = replace(MADE, samples_uv=np.zeros((3, 3_000_000), np.float32))
EVENTS = struct.pack("<7i", 6, 8, 2, 0, 5, 8, 1)  # A structure of one row, and then its length.
NEXT_IS_ITSELF = tag(115, 4, b"\0\0\0\2") + tag(118, 5, b"a.fif")
CLAIMS = {
    "xdf channels": (written("a.xdf", lambda: b"XDF:" + amp(channels=2049)), CHANNELS),
    "xdf rate": (written("a.xdf", lambda: b"XDF:" + amp(rate_hz=1e9)), RATE),
    "xdf header": (written("a.xdf", lambda: b"XDF:" + xdf_chunk(2, 1, bytes(2**22))), HEADER),
    "xdf streams": (written("a.xdf", lambda: b"XDF:" + b"".join(map(amp, range(257)))), "256 str"),
    "xdf chunk": (written("a.xdf", lambda: b"XDF:" + amp() + chunk_of(10**8, 3), 2**29), CHUNK),
    "xdf markers": (written("a.xdf", many_codes), MARKERS),
    "xdf samples": (written("a.xdf", lambda: b"XDF:" + amp() + chunk_of(2**50, 11)), ALL_READ),
    "edf channels": (patched("own.edf", 252, b"9999"), CHANNELS),
    "edf rate": (written("a.edf", lambda: edf([200_000], bytes(400_000))), RATE),
    "edf header": (patched("own.edf", 184, b"99999999"), HEADER),
    "edf record": (written("a.edf", lambda: edf([99_999_999] * 2, bytes(99))), CHUNK),
    "edf rates": (written("a.edf", lambda: edf([10**5] + [1] * 400, bytes(200_800))), EXPANDS),
    "edf markers": (
        written("a.edf", lambda: edf([9, 2_000_002], b"a\x14" * 2_000_011, "EDF Annotations")),
        MARKERS,
    ),
    "bdf samples": (patched("biosemi.bdf", 236, b"99999999"), ALL_READ),
    "gdf channels": (patched("graz.gdf", 252, b"\xff\xff\xff\x7f"), CHANNELS),
    "gdf rate": (patched("graz.gdf", 248, b"\xff\xff\xff\x7f"), RATE),
    "gdf record": (patched("graz.gdf", 256 + 216 * 3, b"\xff\xff\xff\x7f"), CHUNK),
    "gdf markers": (patched("graz.gdf", 1024 + 3600 + 4, b"\xff\xff\xff\x7f"), MARKERS),
    "gdf samples": (patched("graz.gdf", 236, struct.pack("<q", 2**50)), ALL_READ),
    "fif channels": (fif_with(lambda: tag(200, 4, b"\x7f\0\0\0")), CHANNELS),
    "fif rate": (patched("own.fif", struct.pack(">f", 100), struct.pack(">f", 1e9)), RATE),
    "fif tag": (written("a.fif", lambda: tag(100, 2**29), 2**30), CHUNK),
    "fif markers": (fif_with(lambda: tag(3568, 8_000_004, bytes(8_000_004))), MARKERS),
    "fif skip": (fif_with(lambda: tag(301, 4, b"\0\x10\0\0")), EXPANDS),
    "fif samples": (fif_with(lambda: tag(300, 2**31 - 1)), "read 200 samples"),
    "fif parts": (fif_with(lambda: NEXT_IS_ITSELF), "is damaged"),
    "fif packed": (fif_with(lambda: tag(108, 2**27), "a.fif.gz", gzip.compress), EXPANDS),
    "vhdr channels": (patched("own.vhdr", b"Channels=3", b"Channels=2000000000"), CHANNELS),
    "vhdr rate": (patched("own.vhdr", b"Interval=10000", b"Interval=0"), "is damaged"),
    "vhdr header": (companion(".vhdr", lambda path: os.truncate(path, 2**23)), HEADER),
    "vhdr markers": (companion(".vmrk", lambda p: p.write_bytes(b"\nMk" * 2_100_000)), MARKERS),
    "vhdr samples": (
        patched("own.vhdr", b"NumberOf", b"DataPoints=99999999999\nNumberOf"),
        ALL_READ,
    ),
    "too large": (companion(".eeg", lambda path: os.truncate(path, 12 * 10**8)), "needs 2.0 GB"),
    "set channels": (set_with(nbchan=2e9), CHANNELS),
    "set rate": (set_with(srate=1e9), RATE),
    "set markers": (
        patched("inside.set", EVENTS + struct.pack("<i", 2), EVENTS + b"\0\0\0\x40"),
        MARKERS,
    ),
    "set samples": (set_with(pnts=1e12), "is damaged"),
    "fdt samples": (set_with(pnts=1e12, apart=True), ALL_READ),
    "set packed": (set_with(FLAT, packed=True), EXPANDS),
    "dat channels": (patched("speller.dat", b"SourceCh= 3", b"SourceCh= 99999999"), CHANNELS),
    "dat rate": (patched("speller.dat", b"100Hz", b"1e9Hz"), RATE),
    "dat header": (patched("speller.dat", b"HeaderLen= ", b"HeaderLen= 9999999"), HEADER),
    "dat markers": (flickering_states, MARKERS),
    "csv channels": (written("a.csv", lambda: b"1," * 10**6 + b"\n"), CHANNELS),
    "txt channels": (written("a.txt", lambda: b"1 " * 10**6 + b"\n"), CHANNELS),
    "txt rate": (patched("bare.txt", b"100 Hz", b"999999 Hz"), RATE),
    "csv line": (written("a.csv", lambda: b"1" * 5_000_000), HEADER),
}


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    paths = [make(tmp_path_factory.mktemp("claim")) for make, _ in CLAIMS.values()]
    ran = subprocess.run(
        [sys.executable, "-c", UNDER_A_CAP, *paths],
        cwd=Path(__file__).parents[3],
        capture_output=True,
        text=True,
    )
    for path in paths:
        path.unlink()
    assert (ran.returncode, ran.stderr) == (0, "")
    return dict(zip(CLAIMS, map(json.loads, ran.stdout.splitlines()), strict=True))


def test_a_claim_is_refused_or_held_to_the_file_s_size_within_200_mib(outcomes):
    assert {name: said for name, said in outcomes.items() if CLAIMS[name][1] not in said} == {}


def test_a_table_is_given_up_once_it_has_too_many_markers(tmp_path, monkeypatch):
    path = specimen(tmp_path, "openvibe.csv")
    for module in (limits, text_blocks):
        monkeypatch.setattr(module, "MOST_MARKERS", 100)
    with pytest.raises(HardwareError, match="more than 100 markers"):
        describe(path)


def test_more_than_the_free_memory_is_refused_before_linux_grants_it(tmp_path):
    found = describe(path := specimen(tmp_path, "own.xdf"))
    memory.check_room(path, found)
    with pytest.raises(HardwareError, match=r"needs 20000\.0 GB"):
        memory.check_room(path, replace(found, samples=10**12))
