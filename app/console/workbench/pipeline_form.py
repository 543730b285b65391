"""The drop-downs and numbers that describe one pipeline."""

import re
from dataclasses import asdict
from typing import Any

from PyQt6.QtWidgets import QBoxLayout, QComboBox, QFormLayout, QLineEdit, QWidget

from app.console.number_box import NumberBox
from app.console.widgets import choice, row
from assets.translations import tr
from processing.toolbox.spec import CHOICES, LIMITS, PipelineSpec


class PipelineForm(QWidget):
    """Each editor's object name is its key in the pipeline's file."""

    def __init__(self) -> None:
        super().__init__()
        self._texts: dict[str, QLineEdit] = {}
        self._choices: dict[str, QComboBox] = {}
        self._numbers: dict[str, NumberBox] = {}
        families = ("Butterworth", "Chebyshev")
        spatial = (tr("None"), tr("Common average"), "CSP", "xDAWN")
        features = (tr("Samples"), tr("Band power"), tr("Time-frequency"), tr("Autoregressive"))
        classifiers = (
            tr("Plain LDA"),
            tr("Regularised LDA"),
            tr("Stepwise LDA"),
            tr("Bayesian LDA"),
            tr("Linear SVM"),
            tr("Ridge"),
        )
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(tr("Name"), self._text(tr("Name"), "name"))
        order = self._number(tr("Order"), "order")
        form.addRow(tr("Filter"), self._step(tr("Filter"), "filter", families, order))
        low, high = tr("Lowest frequency"), tr("Highest frequency")
        band = self._number(low, "low_hz", "Hz", 2), self._number(high, "high_hz", "Hz", 1)
        form.addRow(tr("Band"), row(*band))
        form.addRow(tr("Notch"), self._number(tr("Notch"), "notch_hz", "Hz", 1))
        start, end = tr("Start of the epoch"), tr("End of the epoch")
        epoch = self._number(start, "start_s", "s", 3), self._number(end, "end_s", "s", 3)
        form.addRow(tr("Epoch"), row(*epoch))
        form.addRow(tr("Decimate to"), self._number(tr("Decimate to"), "decimated_hz", "Hz", 1))
        form.addRow(tr("Channels"), self._text(tr("Channels"), "channels"))
        count = self._number(tr("Components"), "components")
        form.addRow(tr("Spatial"), self._step(tr("Spatial"), "spatial", spatial, count))
        lags = self._number(tr("Lags"), "lags")
        form.addRow(tr("Features"), self._step(tr("Features"), "features", features, lags))
        penalty = self._number(tr("Penalty"), "penalty", decimals=3)
        form.addRow(
            tr("Classifier"), self._step(tr("Classifier"), "classifier", classifiers, penalty)
        )
        self._numbers["notch_hz"].setSpecialValueText(tr("None"))
        self._numbers["notch_hz"].setSingleStep(10)
        self._texts["channels"].setPlaceholderText(tr("All, or names such as Cz, Pz"))
        self._show_when("spatial", ("csp", "xdawn"), count)
        self._show_when("features", ("autoregressive",), lags)
        self._show_when("classifier", ("svm", "ridge"), penalty)
        self.show_spec(PipelineSpec(tr("My pipeline")))

    def spec(self) -> PipelineSpec:
        names = re.split("[,;]", self._texts["channels"].text())
        values: dict[str, Any] = {
            "name": self._texts["name"].text().strip() or tr("My pipeline"),
            "channels": tuple(name for name in names if name.strip()),
            **{key: editor.currentData() for key, editor in self._choices.items()},
            **{key: editor.value() for key, editor in self._numbers.items()},
        }
        return PipelineSpec(**values)

    def show_spec(self, spec: PipelineSpec) -> None:
        values = asdict(spec)
        self._texts["name"].setText(spec.name)
        self.show_channels(spec.channels)
        for key, box in self._choices.items():
            box.setCurrentIndex(box.findData(values[key]))
        for key, editor in self._numbers.items():
            editor.setValue(values[key])

    def show_channels(self, channels: tuple[str, ...]) -> None:
        self._texts["channels"].setText(", ".join(channels))

    def _text(self, name: str, key: str) -> QWidget:
        editor = self._texts[key] = QLineEdit()
        editor.setObjectName(key)
        editor.setAccessibleName(name)
        return editor

    def _number(self, name: str, key: str, unit: str = "", decimals: int = 0) -> QWidget:
        """A number without a unit carries its name instead."""
        editor = self._numbers[key] = NumberBox()
        editor.setObjectName(key)
        editor.setAccessibleName(name)
        editor.setDecimals(decimals)
        editor.setRange(*LIMITS[key])
        editor.setSingleStep(0.05 if unit == "s" else 1)
        editor.setSuffix(f" {unit}" if unit else "")
        editor.setPrefix("" if unit else f"{name} ")
        return editor

    def _step(self, name: str, key: str, texts: tuple[str, ...], detail: QWidget) -> QBoxLayout:
        box = self._choices[key] = choice(name, zip(texts, CHOICES[key], strict=True))
        box.setObjectName(key)
        return row(box, detail)

    def _show_when(self, key: str, values: tuple[str, ...], detail: QWidget) -> None:
        box = self._choices[key]
        detail.hide()
        box.currentIndexChanged.connect(lambda: detail.setVisible(box.currentData() in values))
