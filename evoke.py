"""Evoke's Python API. Each name is imported on first use; see docs/python.md."""

import importlib
from typing import Any

_HOMES = {
    "Chunk": "processing.recording",
    "DataError": "processing.errors",
    "HardwareError": "hardware.errors",
    "Marker": "processing.markers",
    "Model": "processing.model_file",
    "ReadOptions": "hardware.formats.reading",
    "Recording": "processing.recording",
    "Selection": "processing.p300.decisions",
    "SignalInfo": "processing.recording",
    "SpellerDecoder": "processing.p300.decoder",
    "SsvepClassifier": "processing.ssvep.estimator",
    "SsvepDecoder": "processing.ssvep.decoder",
    "WindowDecision": "processing.decoding",
    "Stopping": "processing.p300.decisions",
    "load_model": "processing.model_file",
    "read_recording": "hardware.formats.reading",
    "run_decoder": "processing.decoding",
    "save_model": "processing.model_file",
    "Options": "processing.paradigms",
    "paradigm_of": "processing.paradigms",
    "from_mne": "hardware.formats.mne_objects",
    "to_mne": "hardware.formats.mne_objects",
    "analyse": "app.report.analyses",
    "AnalysisOptions": "app.report.analyses",
    "Exclusions": "processing.exclusions",
    "latency_image": "processing.analysis.csp",
    "r_squared": "processing.analysis.responses",
    "PipelineSpec": "processing.toolbox.spec",
    "load_pipeline": "processing.toolbox.spec",
    "compare": "processing.toolbox.comparison",
    "labelled_epochs": "processing.toolbox.comparison",
    "rank_channels": "processing.toolbox.ranking",
    "LetterSplit": "processing.toolbox.validation",
    "estimator_of": "processing.toolbox.assembly",
    "TemplateClassifier": "processing.p300.template",
    "SubspaceClassifier": "processing.p300.subspace",
    "CspLatencyClassifier": "processing.p300.csp_latency",
    "SlidingSvm": "processing.errp.sliding_window",
    "ErrorDetector": "processing.errp.detector",
    "write_recording": "hardware.formats.writing",
}
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'evoke' has no attribute {name!r}")
    return getattr(importlib.import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
