"""A box for a number with decimals, in the console's language."""

from PyQt6.QtGui import QValidator
from PyQt6.QtWidgets import QDoubleSpinBox


class NumberBox(QDoubleSpinBox):
    """Takes a point or a comma. Qt would drop the foreign one, and so read 1.5 as 15."""

    def validate(self, text: str | None, position: int) -> tuple[QValidator.State, str, int]:
        mark = self.locale().decimalPoint()
        return super().validate((text or "").replace(".", mark).replace(",", mark), position)
