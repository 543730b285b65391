"""Where the public recordings are. They are not part of the project."""

import os
from pathlib import Path

DATA = Path(os.environ.get("EVOKE_DATA") or Path(__file__).parents[2] / "shared" / "data")
