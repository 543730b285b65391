"""Each player's finished games."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from app.errors import SessionError
from app.session.home import write_atomically
from assets.translations import tr

FORMAT_VERSION = 1


@dataclass(frozen=True)
class GameTime:
    player: str
    seconds: float
    keyboard: bool


def load_times(path: Path) -> list[GameTime]:
    """Best first."""
    if not path.exists():
        return []
    try:
        games = [GameTime(**game) for game in json.loads(path.read_bytes())["games"]]
        return sorted(games, key=lambda game: game.seconds)
    except (ValueError, KeyError, TypeError) as error:
        raise SessionError(tr("{path} is damaged. Move it away.", path=path)) from error


def add_time(path: Path, game: GameTime) -> None:
    games = [asdict(own) for own in (*load_times(path), game)]
    write_atomically(path, json.dumps({"version": FORMAT_VERSION, "games": games}).encode())
