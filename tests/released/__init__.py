"""Files as each format's version wrote them, which every later release must open."""

from pathlib import Path

RELEASED = Path(__file__).parent
EARLIEST = RELEASED / "version1" / "earliest"
"""Also of version 1, but written before `make.py`, and without the keys that were added since."""
