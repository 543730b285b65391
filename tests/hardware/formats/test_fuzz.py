"""Seeded damage to a valid file of each format. EVOKE_FUZZ_CASES sets the cases for each file."""

import argparse
import json
import math
import os
import random
import re
import shutil
import struct
import time

import numpy as np
import pytest

from app.cli import convert, info
from hardware.errors import HardwareError
from hardware.formats.reading import describe, read_recording
from hardware.formats.writing import EXPORTS
from tests.hardware.specimens import SPECIMENS, specimen

CASES = int(os.environ.get("EVOKE_FUZZ_CASES", "8"))
WORDS = [
    *("", "0", "-1", "1", "2", "0.5", "1e-9", "1e-320", "1e308", "-1e308", "1e999", "nan", "inf"),
    *("2049", "65536", "99999999", "4294967296", "9" * 30, "9" * 5000, "1,5", "٣", "12:61:00"),
    *('"', "{", "[]", "null", "%", "|", ":", "\n", "\0", "é", "\\ud800", "string", "<", "time"),
]
NUMBERS = [
    *(struct.pack(f"{end}i", n) for end in "<>" for n in (0, 1, 20, -1, -16, 2**20, 2**31 - 1)),
    *(struct.pack("<d", n) for n in (math.nan, math.inf, -1.0, 0.0, 1e300, 1e9, 1e-300)),
    *(struct.pack(f"{end}f", n) for end in "<>" for n in (math.nan, math.inf, 3e38, -3e38)),
    b"\x08" + b"\xff" * 8,
]


def mutated(content, rng):
    if not content:
        return content
    at = rng.randrange(min(len(content), rng.choice([300, 2000, len(content), len(content)])))
    size = rng.choice([1, 2, 8, 50, 1000])
    words = list(re.finditer(rb"[-+.\d]+|[A-Za-z]+", content[: rng.choice([300, 1500, 6000])]))
    match rng.randrange(10):
        case 0:
            return content[: rng.randrange(len(content))] + bytes(rng.choice([0, 0, 500]))
        case 1:
            return content[:at] + content[at + size :]
        case 2:
            return content[: at + size] + content[at:]
        case 3:
            new = rng.choice([rng.randbytes(size), bytes(size)])
        case 4:
            new = bytes([content[at] ^ 1 << rng.randrange(8)])
        case 5 | 6:
            at, new = at - at % rng.choice([1, 4]), rng.choice(NUMBERS)
        case 7 | 8 if words:
            word, new = rng.choice(words), rng.choice(WORDS).encode()
            if rng.random() < 0.5:
                return content[: word.start()] + new + content[word.end() :]
            at, new = word.start(), new[:8].ljust(len(word[0]))
        case _ if rng.random() < 0.3:
            return content.decode("latin-1").encode(rng.choice(["utf-8", "utf-16-be", "utf-32"]))
        case _ if words:
            return content.replace(rng.choice(words)[0], rng.choice(WORDS).encode()[:30])
        case _:
            new = b"\xff"
    return content[:at] + new + content[at + len(new) :]


def run(command, *words):
    parser = argparse.ArgumentParser()
    command.configure(parser)
    outcome = command.run(parser.parse_args(map(str, words)))
    json.dumps(outcome.data, allow_nan=False)
    outcome.text.encode()
    return outcome.data


def assert_usable_or_refused(path, export):
    try:
        read = read_recording(path)
    except HardwareError as error:
        assert path.name in str(error)
        assert "memory" not in str(error)
        return
    assert read.samples_uv.shape == (len(read.info.channels), read.times_s.size)
    assert np.isfinite(read.times_s).all() and (np.diff(read.times_s) > 0).all()
    assert all(math.isfinite(m.time_s) and 0 <= m.duration_s < math.inf for m in read.markers)
    assert run(info, path)["samples"] == read.times_s.size > 0
    try:
        run(convert, path, export)
    except HardwareError as error:
        # EDF's header has eight characters for a number.
        assert export.suffix == ".edf" and "Export it as FIF" in str(error)
    else:
        assert export.suffix == ".csv" or describe(export).samples == read.times_s.size


def damage(path, case):
    """Returns the file that it damaged, which may be a companion, and what that held."""
    rng = random.Random(f"{path.name} {case}")
    target = rng.choice(sorted(path.parent.glob(f"{path.stem}.*")))
    sound = content = target.read_bytes()
    for _ in range(rng.choice([1, 1, 2, 4])):
        content = mutated(content, rng)
    target.write_bytes(content)
    return target, sound


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SPECIMENS)
def test_a_damaged_file_is_usable_or_is_refused_plainly(tmp_path, capfd, name):
    path = specimen(tmp_path, name)
    assert describe(path).samples >= 60
    for case in range(CASES):
        target, sound = damage(path, case)
        began_s = time.process_time()
        try:
            assert_usable_or_refused(path, tmp_path / "out" / f"a{list(EXPORTS)[case % 4]}")
            assert capfd.readouterr() == ("", "")
            assert time.process_time() - began_s < 30, "nearly a hang"
        except Exception as error:
            error.add_note(f"Case {case}; the damaged file is {target}")
            raise
        target.write_bytes(sound)
        shutil.rmtree(tmp_path / "out", ignore_errors=True)
