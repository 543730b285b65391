"""`python -m app.launcher` is what a click on the icon runs."""

import sys

from app.launcher.start import start

if __name__ == "__main__":
    sys.exit(start(sys.argv[1:]))
