"""Seeded ways to damage a file: in its bytes, in its JSON or TOML data, or in an array."""

import copy
import io
import math
import os
import random
import zipfile

import numpy as np

ODD_VALUES = (
    *(None, True, False, 0, 1, -1, 2, 7, 29, 3000, 10**6, 10**18, 10**400),
    *(0.0, 0.5, -0.5, 4.9, 1e-9, 1e-300, 1e9, 1e300, math.nan, math.inf),
    *("", "x", "7", "\0", "../x", "é" * 300, [], [[]], [0], [1.0, 2.0], ["x"], {}, {"x": 1}),
)


def cases(quick):
    """Generators, each with its seed. `EVOKE_FUZZ_CASES` and `EVOKE_FUZZ_SEED` give others."""
    first = int(os.environ.get("EVOKE_FUZZ_SEED", 0))
    count = max(quick, int(os.environ.get("EVOKE_FUZZ_CASES", 0)))
    return ((seed, random.Random(seed)) for seed in range(first, first + count))


def damaged_bytes(content, rng):
    """Cut, overwritten, shortened or lengthened; often near an end, where the structure is."""
    size = len(content)
    near = rng.randrange(min(size, 600))
    at, count = rng.choice([rng.randrange(size), near, size - 1 - near]), rng.choice([1, 1, 4, 60])
    noise = rng.choice([rng.randbytes(count), b"\xff" * count, bytes(count), b"9" * count])
    tails = [b"", content[at + count :], noise + content[at:], *[noise + content[at + count :]] * 3]
    return content[:at] + rng.choice(tails)


def damaged_data(document, rng):
    """A copy in which one value, at any depth, is missing, repeated, scaled or something else."""
    document = parent = copy.deepcopy(document)
    while True:
        key = rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
        value = parent[key]
        if not (value and isinstance(value, dict | list)) or rng.random() < 0.2:
            break
        parent = value
    how = rng.random()
    if how < 0.15:
        del parent[key]
    elif how < 0.3 and isinstance(value, list | str):
        parent[key] = value * rng.choice([2, 200])
    elif how < 0.4 and type(value) in (int, float):
        parent[key] = value * rng.choice([-1, 2, 100, 0.01])
    else:
        parent[key] = rng.choice(ODD_VALUES)
    return document


def damaged_array(array, rng):
    flat = array.ravel()
    spoiled = flat.astype(np.result_type(flat, float))
    if flat.size:
        spoiled[rng.randrange(flat.size)] = rng.choice([np.nan, np.inf, 0, -1, 1e25, 1e300])
    some = np.atleast_1d(array)
    with np.errstate(all="ignore"):
        return rng.choice(
            [
                *[spoiled.reshape(array.shape)] * 4,
                *(flat, flat[:1], some[:0], some[:1], some[1:], some[..., 1:], some[..., :1]),
                *(array.T, array[None], array[..., None], np.concatenate([some, some])),
                *(array * 0, -array, array * 1e-30, array * 1e15, np.array(1.0)),
                *(array.real.astype(kind) for kind in (bool, "i1", "u8", "f2", ">f8", "c16", "U3")),
            ]
        )


def npy(array):
    stream = io.BytesIO()
    np.lib.format.write_array(stream, np.asarray(array), (1, 0))
    return stream.getvalue()


def members_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(members, compression=zipfile.ZIP_STORED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", compression) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()
