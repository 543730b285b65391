"""The order in which the speller's symbols flash."""

import math
from collections.abc import Sequence

import numpy as np

Group = tuple[str, ...]


def rows_and_columns(
    rows: Sequence[Sequence[str]], repetitions: int, rng: np.random.Generator
) -> tuple[Group, ...]:
    """Each repetition flashes every row in random order, then every column in random order.

    A symbol that flashes twice running draws a weak second response. Any row meets any column,
    so keeping them in blocks leaves two such meetings a repetition instead of six or more.
    """
    blocks = ([tuple(row) for row in rows], list(zip(*rows, strict=True)))
    return tuple(
        block[index]
        for _ in range(repetitions)
        for block in blocks
        for index in rng.permutation(len(block))
    )


def checkerboard(
    rows: Sequence[Sequence[str]], repetitions: int, rng: np.random.Generator
) -> tuple[Group, ...]:
    """Townsend et al. (2010): neighbours never flash together, nor a symbol twice running.

    Each repetition deals the white squares into one hidden grid and the black into another. It
    flashes the rows of each grid, then the columns of each.
    """
    colours = [
        [symbol for down, row in enumerate(rows) for symbol in row[(down + colour) % 2 :: 2]]
        for colour in (0, 1)
    ]
    groups: list[Group] = []
    for _ in range(repetitions):
        across: list[Group] = []
        down: list[Group] = []
        for symbols in filter(None, colours):
            dealt = tuple(symbols[index] for index in rng.permutation(len(symbols)))
            width = math.ceil(math.sqrt(len(dealt)))
            across += [dealt[start : start + width] for start in range(0, len(dealt), width)]
            down += [dealt[start::width] for start in range(width)]
        groups += across + down
    return tuple(groups)


def calibration_cues(
    rows: Sequence[Sequence[str]], letters: int, rng: np.random.Generator
) -> tuple[str, ...]:
    """Symbols to ask for, which visit every row and column before they visit one again."""
    cues: list[str] = []
    while len(cues) < letters:
        places = zip(rng.permutation(len(rows)), rng.permutation(len(rows[0])), strict=False)
        cues += [rows[row][column] for row, column in places]
    return tuple(cues[:letters])
