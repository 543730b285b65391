"""Which of BrainFlow's rows hold what."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from assets.translations import tr
from hardware.boards.catalogue import PLAYBACK, Board, boards
from hardware.boards.library import id_of, load_brainflow
from hardware.channels import Channel, Montage, montage_of
from hardware.errors import HardwareError

_AUXILIARY = {"analog": "Analog", "accel": "Accel", "gyro": "Gyro"}
"""Kept beside the EEG: an analog input can carry a photodiode, and the rest show movement."""
_RATE_SAMPLES = 2000


@dataclass(frozen=True)
class Layout:
    """`rows` are those of the montage's channels, among the `row_count` that BrainFlow gives."""

    montage: Montage
    rows: list[int]
    row_count: int
    counter_row: int
    stamp_row: int


def layout_of(board: Board, names: Sequence[str] = ()) -> Layout:
    """`names` replace those of BrainFlow, which for a Cyton are only the usual places."""
    described = load_brainflow().BoardShim.get_board_descr(id_of(board))
    rows = list(described["eeg_channels"])
    if names and len(names) != len(rows):
        raise HardwareError(
            tr(
                "{board} has {count} EEG channels, but {given} names were given. "
                "Give one name for each.",
                board=board.title,
                count=len(rows),
                given=len(names),
            )
        )
    names = names or [*described.get("eeg_names", "").split(","), *[""] * len(rows)]
    # EEG is in microvolts "wherever possible" (DataFormatDesc.rst); the exceptions are armbands.
    channels = [Channel(name, "EEG", "microvolts") for name in names[: len(rows)]]
    for kind, label in _AUXILIARY.items():
        for number, row in enumerate(described.get(f"{kind}_channels", ()), 1):
            rows.append(row)
            channels.append(Channel(f"{label}{number}", "AUX"))
    return Layout(
        montage_of(channels, float(described["sampling_rate"]), board.key),
        rows,
        described["num_rows"],
        described["package_num_channel"],
        described["timestamp_channel"],
    )


def recorder_of(path: Path) -> tuple[Board, int]:
    """The board that wrote a BrainFlow file, told by its columns and rate, and its samples.

    The file does not name its board. Playback skips lines of another width, and at the end falls
    silent without a sign (playback_file_board.cpp), so the lines are counted here.
    """
    widths: Counter[int] = Counter()
    first_lines: list[list[bytes]] = []
    try:
        with path.open("rb") as lines:
            for line in lines:
                cells = line.rstrip().split(b"\t" if b"\t" in line else b",")
                widths[len(cells)] += 1
                if len(first_lines) < _RATE_SAMPLES:
                    first_lines.append(cells)
    except OSError as error:
        raise HardwareError(
            tr(
                "Evoke cannot read {path}: {reason}. Choose another file.",
                path=path,
                reason=error.strerror,
            )
        ) from error
    width = max(widths, key=widths.__getitem__, default=0)
    misfits = {}
    for board in boards():
        try:
            layout = None if board.key == PLAYBACK else layout_of(board)
            if layout is None or layout.row_count != width:
                continue
            stamps_s = [float(each[layout.stamp_row]) for each in first_lines if len(each) == width]
        except (HardwareError, ValueError):
            continue
        if len(stamps_s) > 1 and 0 < stamps_s[0] < stamps_s[-1]:
            rate_hz = (len(stamps_s) - 1) / (stamps_s[-1] - stamps_s[0])
            misfits[board] = abs(np.log(rate_hz / layout.montage.info.rate_hz))
    if not misfits:
        raise HardwareError(
            tr(
                "{path} is not a file as BrainFlow writes it, with numbers only and no header. "
                "Open it as a recording instead.",
                path=path,
            )
        )
    return min(misfits, key=misfits.__getitem__), widths[width]
