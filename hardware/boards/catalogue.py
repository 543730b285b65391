"""The boards on offer, and what each needs to connect (BrainFlow's SupportedBoards.rst)."""

from dataclasses import dataclass
from typing import Literal

from assets.translations import tr
from hardware.boards.packets import Numbering
from hardware.errors import HardwareError

PLAYBACK = "playback"
_BYTE = Numbering(256)
_DAISY = Numbering(256, step=2)  # Two Cyton packets make one sample (cyton_daisy.cpp).
_MUSE = Numbering(2**16, samples=12)
_UNICORN = Numbering(2**32)


@dataclass(frozen=True)
class Board:
    """`needs` is the one detail that finds the device, or empty; an `address` is Bluetooth's.

    Unless the detail is `required`, BrainFlow takes the first such device that it finds.
    """

    key: str
    title: str
    brainflow_id: str
    needs: Literal["", "serial_port", "address", "serial_number", "file"] = ""
    numbering: Numbering | None = None

    @property
    def required(self) -> bool:
        return self.needs in ("serial_port", "file")


def boards() -> list[Board]:
    """Known without BrainFlow, so that a list can be shown where it is not installed."""
    return [
        Board("cyton", "OpenBCI Cyton", "CYTON", "serial_port", _BYTE),
        Board("cyton-daisy", "OpenBCI Cyton + Daisy", "CYTON_DAISY", "serial_port", _DAISY),
        Board("ganglion", "OpenBCI Ganglion", "GANGLION_NATIVE", "address"),
        Board("ganglion-dongle", "OpenBCI Ganglion (BLED112)", "GANGLION", "serial_port"),
        Board("unicorn", "g.tec Unicorn", "UNICORN", "serial_number", _UNICORN),
        Board("muse-2", "Muse 2", "MUSE_2", "address", _MUSE),
        Board("muse-s", "Muse S", "MUSE_S", "address", _MUSE),
        Board("muse-s-athena", "Muse S Athena", "MUSE_S_ATHENA", "address"),
        Board("muse-2016", "Muse 2016", "MUSE_2016", "address", _MUSE),
        Board("brainbit", "BrainBit", "BRAINBIT", "serial_number"),
        Board("crown", "Neurosity Crown", "CROWN", "serial_number"),
        Board("notion-2", "Neurosity Notion 2", "NOTION_2", "serial_number"),
        Board("enophone", "Enophone", "ENOPHONE", "address"),
        Board("explore-4", "Mentalab Explore 4", "EXPLORE_4_CHAN", "address"),
        Board("explore-8", "Mentalab Explore 8", "EXPLORE_8_CHAN", "address"),
        Board("freeeeg32", "FreeEEG32", "FREEEEG32", "serial_port"),
        Board("knight", "NeuroPawn Knight", "NEUROPAWN_KNIGHT", "serial_port"),
        Board("synthetic", tr("BrainFlow's test signal"), "SYNTHETIC", "", _BYTE),
        Board(PLAYBACK, tr("A file recorded by BrainFlow"), "PLAYBACK_FILE", "file"),
    ]


def board_called(name: str) -> Board:
    known = {board.key: board for board in boards()}
    if board := known.get("-".join(name.lower().replace("_", " ").split())):
        return board
    raise HardwareError(
        tr(
            "Evoke knows no board called {name}. Choose one of {boards}.",
            name=name,
            boards=", ".join(known),
        )
    )
