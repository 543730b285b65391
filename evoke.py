"""Evoke's Python API. Each name is imported on first use; see docs/python.md."""

import importlib
from typing import Any

_HOMES = {
    "AnalysisOptions": "app.report.analyses",
    "analyse": "app.report.analyses",
    "write_report": "app.report.session",
    "HardwareError": "hardware.errors",
    "from_mne": "hardware.formats.mne_objects",
    "to_mne": "hardware.formats.mne_objects",
    "ReadOptions": "hardware.formats.reading",
    "read_recording": "hardware.formats.reading",
    "write_recording": "hardware.formats.writing",
    "latency_image": "processing.analysis.csp",
    "r_squared": "processing.analysis.responses",
    "CursorDecoder": "processing.cursor.decoder",
    "Height": "processing.cursor.decoder",
    "Landing": "processing.cursor.decoder",
    "decoder_for": "processing.decoders",
    "WindowDecision": "processing.decoding",
    "run_decoder": "processing.decoding",
    "DataError": "processing.errors",
    "ErrorDetector": "processing.errp.detector",
    "ErrorVerdict": "processing.errp.detector",
    "SlidingSvm": "processing.errp.sliding_window",
    "Exclusions": "processing.exclusions",
    "Prediction": "processing.fingers.live",
    "Regression": "processing.fingers.live",
    "RhythmDecoder": "processing.imagery.rhythms.decoder",
    "WindowDecoder": "processing.imagery.windows",
    "Marker": "processing.markers",
    "Model": "processing.model_file",
    "load_model": "processing.model_file",
    "save_model": "processing.model_file",
    "calibrate": "processing.offline",
    "decode": "processing.offline",
    "evaluate": "processing.offline",
    "CspLatencyClassifier": "processing.p300.csp_latency",
    "Belief": "processing.p300.decisions",
    "FlashScore": "processing.p300.decisions",
    "Selection": "processing.p300.decisions",
    "Stopping": "processing.p300.decisions",
    "SpellerDecoder": "processing.p300.decoder",
    "SubspaceClassifier": "processing.p300.subspace",
    "TemplateClassifier": "processing.p300.template",
    "UnsupervisedDecoder": "processing.p300.unsupervised",
    "Findings": "processing.paradigms",
    "Options": "processing.paradigms",
    "paradigm_named": "processing.paradigms",
    "paradigm_of": "processing.paradigms",
    "Chunk": "processing.recording",
    "Recording": "processing.recording",
    "SignalInfo": "processing.recording",
    "SsvepDecoder": "processing.ssvep.decoder",
    "SsvepClassifier": "processing.ssvep.estimator",
    "estimator_of": "processing.toolbox.assembly",
    "compare": "processing.toolbox.comparison",
    "labelled_epochs": "processing.toolbox.comparison",
    "rank_channels": "processing.toolbox.ranking",
    "PipelineSpec": "processing.toolbox.spec",
    "load_pipeline": "processing.toolbox.spec",
    "LetterSplit": "processing.toolbox.validation",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'evoke' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
