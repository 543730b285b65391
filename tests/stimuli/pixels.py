"""What a painting function draws, as an array."""

import numpy as np
from PyQt6.QtGui import QImage

from stimuli.display.sprites import drawing_on


def painted(paint, *what, size=(800, 600)):
    """(height, width) pixels as 0xrrggbb."""
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.fill(0)
    with drawing_on(image) as painter:
        paint(painter, *size, *what)
    pixels = np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint32)
    return pixels.reshape(size[::-1]) & 0xFFFFFF
