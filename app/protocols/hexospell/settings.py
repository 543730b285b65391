"""What the operator may choose. The language and the voice are the speller's: `writing`."""

from dataclasses import dataclass

LIMITS: dict[str, tuple[float, float]] = {
    "hexospell.turn_deg_per_s": (5, 120),
    "hexospell.confirm_s": (0.3, 10),
    "hexospell.pause_s": (1, 10),
    "hexospell.patience_s": (10, 600),
}
CHOICES: dict[str, tuple[str, ...]] = {}


@dataclass(frozen=True)
class HexospellSettings:
    """`pause_s` holds the arrow after each choice, while the confirming imagery dies away.

    Copying is given up after `patience_s` for each symbol of the text.
    """

    turn_deg_per_s: float = 35.0
    confirm_s: float = 1.2
    pause_s: float = 1.5
    patience_s: float = 45.0
