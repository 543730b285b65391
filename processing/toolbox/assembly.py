"""Turns a pipeline's description into an estimator, and into a method that calibration runs."""

from dataclasses import asdict
from typing import Self

import numpy as np
from sklearn.pipeline import Pipeline

from processing.p300.epochs import Epoching
from processing.p300.methods import Method
from processing.toolbox import classifiers, features, spatial
from processing.toolbox.riemann import RiemannClassifier
from processing.toolbox.spec import PipelineSpec

REPAIR_LIMIT = 10.0
"""Only a grossly broken channel is repaired, so that the steps are judged on their own."""


def estimator_of(spec: PipelineSpec) -> Pipeline:
    """The steps that learn, for epochs that are filtered, decimated and chosen as `spec` says."""
    rate_hz = spec.bins / (spec.end_s - spec.start_s)
    steps = {
        "none": spatial.SelectChannels(),
        "car": spatial.CommonAverage(),
        "csp": spatial.CSP(spec.components),
        "xdawn": spatial.Xdawn(spec.components),
        "samples": features.Samples(),
        "band-power": features.BandPower(rate_hz),
        "time-frequency": features.TimeFrequency(rate_hz),
        "autoregressive": features.Autoregressive(spec.lags),
        "lda": classifiers.LDA(),
        "shrinkage-lda": classifiers.LDA("auto"),
        "stepwise-lda": classifiers.StepwiseLDA(),
        "bayesian-lda": classifiers.BayesianLDA(),
        "svm": classifiers.LinearSVM(spec.penalty),
        "ridge": classifiers.RidgeRegression(spec.penalty),
    }
    stages = ("spatial", "features", "classifier")
    return Pipeline([(stage, steps[getattr(spec, stage)]) for stage in stages])


class PipelineClassifier(classifiers.TwoClasses):
    """Fits `estimator_of(spec)`, and keeps it as the plain arrays of a model's `scorer_`."""

    def __init__(self, spec: PipelineSpec) -> None:
        self.spec = spec

    def fit(self, X: np.ndarray, y: np.ndarray, onsets: np.ndarray | None = None) -> Self:
        overlap = {"spatial__onsets": onsets} if self.spec.spatial == "xdawn" else {}
        fitted = estimator_of(self.spec).fit(X, y, **overlap)
        unmixing, classifier = fitted["spatial"].filters_, fitted["classifier"]
        weights = classifier.weights_.reshape(len(unmixing), -1)
        self.classes_ = classifier.classes_
        self.scorer_ = fitted["features"].scorer(unmixing, weights, np.array(classifier.bias_))
        self.filters_ = np.linalg.svd(weights, full_matrices=False)[0][:, :3].T @ unmixing
        return self

    def decision_function(self, X: np.ndarray) -> np.ndarray:
        return self.scorer_(np.asarray(X, dtype=float))


def method_of(spec: PipelineSpec) -> Method:
    return Method(
        spec.epoching,
        lambda epochs, labels, onsets: PipelineClassifier(spec).fit(epochs, labels, onsets),
        REPAIR_LIMIT,
        in_context=False,
        channels=spec.channels,
        pipeline=asdict(spec),
    )


REFERENCES = {
    spec.name: method_of(spec)
    for spec in (
        PipelineSpec(
            "xdawn", high_hz=20, decimated_hz=50, spatial="xdawn", classifier="bayesian-lda"
        ),
        PipelineSpec("swlda", low_hz=0.5, decimated_hz=20, classifier="stepwise-lda"),
        PipelineSpec("lda"),
        PipelineSpec("svm", classifier="svm"),
        PipelineSpec("ridge", classifier="ridge"),
    )
} | {
    "riemann": Method(
        lambda rate_hz: Epoching(1.0, 20.0, 4, 0.0, 0.8, 50),
        lambda epochs, labels, onsets: RiemannClassifier().fit(epochs, labels),
        REPAIR_LIMIT,
        in_context=False,
    )
}
