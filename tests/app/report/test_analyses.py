import csv
import io
import pickle
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.image import imread

from app.report.analyses import AnalysisOptions, analyse, titles
from processing.errors import DataError
from processing.markers import Marker
from processing.recording import Recording, SignalInfo
from tests.processing.made_up import spelling

AWKWARD = ("=1+1", "$\\bad{$", "<b>")


@pytest.fixture(scope="module")
def recording():
    return spelling("ABCD", response_uv=12, repetitions=3)


def rows_of(analysis):
    return list(csv.DictReader(io.StringIO(analysis.csv)))


@pytest.mark.parametrize("name", titles())
def test_every_analysis_draws_and_keeps_channel_names_as_text(name, recording):
    odd = replace(recording, info=SignalInfo(AWKWARD, 128.0), samples_uv=recording.samples_uv[:3])
    analysis = pickle.loads(pickle.dumps(analyse(name, [odd])))
    assert imread(io.BytesIO(analysis.png)).shape[:2] == (560, 1000)
    assert ElementTree.fromstring(analysis.svg).tag.endswith("svg")
    cells = [cell for row in csv.reader(io.StringIO(analysis.csv)) for cell in row]
    assert len(cells) > 10
    assert not {"=1+1", "nan", "inf"} & set(cells)


def test_a_click_on_the_drawn_latency_line_gives_that_latency(recording):
    analysis = analyse("csp-latency", [recording], AnalysisOptions(latency_s=0.605))
    red, _, blue, _ = imread(io.BytesIO(analysis.png))[:, :500].T
    x = ((blue - red > 0.2).sum(axis=1).argmax() + 0.5) / 1000
    assert analysis.time_axis.latency_at(x, 0.5) == pytest.approx(0.61, abs=0.005)
    assert analysis.time_axis.latency_at(0.9, 0.5) is None


def test_the_table_has_each_published_variant(recording):
    rows = rows_of(analyse("subspace-table", [recording]))
    assert [row["variant"].split()[1] for row in rows[1:3]] == ["rear", "front"]
    assert [(row["letters"], row["3"]) for row in rows[3:]] == [("4", "0")] * 2


def test_cued_trials_show_their_rhythm():
    times_s = np.arange(0, 50, 1 / 128)
    samples_uv = np.random.default_rng(0).normal(0, 5, (2, len(times_s)))
    samples_uv[1] += 5 * np.sin(2 * np.pi * 13 * times_s) * (times_s % 10 > 5)
    markers = tuple(Marker(5 * n + 1, f"ssvep/{('rest', 13)[n % 2]}", 3) for n in range(10))
    cued = Recording(SignalInfo(("Cz", "Oz"), 128.0), samples_uv, times_s, markers)
    top = max(
        rows_of(analyse("time-frequency", [cued])), key=lambda row: float(row["power_uv2_per_hz"])
    )
    assert (top["class"], top["channel"], top["frequency_hz"]) == ("13", "Oz", "13")
    with pytest.raises(DataError, match="needs target and other flashes"):
        analyse("csp-latency", [cued])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (AnalysisOptions(channel="T7"), "Choose one of Fz"),
        (AnalysisOptions(latency_s=3), "outside"),
    ],
)
def test_an_absent_channel_or_latency_is_explained(recording, options, words):
    with pytest.raises(DataError, match=words):
        analyse("maps", [recording], options)
