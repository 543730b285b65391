"""The application's icon."""

from pathlib import Path

ICON = Path(__file__).with_name("evoke.svg")
