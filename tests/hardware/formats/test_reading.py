import edfio
import mne
import numpy as np
import pytest
from scipy.io import savemat

from hardware.errors import HardwareError
from hardware.formats.reading import FORMATS, ReadOptions, describe, read_recording
from processing.markers import Marker
from tests.hardware.made_up import recording, save

MARKERS = (Marker(1.0, "cafe", 0.5), Marker(18.0, "T1"))
MADE = recording(20, MARKERS, start_s=0)


def edf(path, unit="uV", per_uv=1.0):
    signals = [
        edfio.EdfSignal(row.astype(float) * per_uv, 100, label=label, physical_dimension=unit)
        for row, label in zip(MADE.samples_uv, ("EEG FZ-REF", "Cz..", "PZ"), strict=True)
    ]
    notes = [edfio.EdfAnnotation(each.time_s, each.duration_s, each.text) for each in MARKERS]
    edfio.Edf(signals, annotations=notes).write(path)
    return path


def fif(path):
    info = mne.create_info(["FZ", "Cz", "Pz"], 100, "eeg")
    raw = mne.io.RawArray(MADE.samples_uv * 1e-6, info, first_samp=700, verbose="error")
    raw.set_annotations(mne.Annotations([1, 18], [0.5, 0], ["cafe", "T1"]))
    raw.save(path, verbose="error")
    return path


WRITERS = {".edf": edf, ".fif": fif, ".xdf": lambda path: save(path, MADE)}


@pytest.mark.parametrize("suffix", WRITERS)
def test_each_format_gives_the_same_recording_under_a_suffix_in_capitals(tmp_path, suffix):
    path = WRITERS[suffix](tmp_path / f"a{suffix}").rename(tmp_path / f"é b{suffix.upper()}")
    read, found = read_recording(path), describe(path)
    assert (read.info.channels, read.markers, read.warnings) == (MADE.info.channels, MARKERS, ())
    assert np.allclose(read.samples_uv, MADE.samples_uv, atol=0.01)
    assert np.allclose(read.times_s, MADE.times_s)
    assert (found.samples, found.duration_s, found.markers) == (2000, pytest.approx(20), MARKERS)


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize("share", [0.6, 0.77])
def test_a_cut_file_opens_and_says_how_much(tmp_path, suffix, share):
    path = WRITERS[suffix](tmp_path / f"a{suffix}")
    path.write_bytes(path.read_bytes()[: round(path.stat().st_size * share)])
    read = read_recording(path)
    assert 20 * share - 2.5 < read.duration_s < 20 * share
    assert np.allclose(read.samples_uv, MADE.samples_uv[:, : read.times_s.size], atol=0.01)
    assert read.markers[0] == MARKERS[0]
    assert "cut short" in read.warnings[0]
    assert f"{read.duration_s:.1f} s" in read.warnings[0]


@pytest.mark.parametrize("suffix", [*FORMATS, ".doc"])
@pytest.mark.parametrize("content", [None, b"", b"Dear diary,\n" * 99, b"XDF:\x01", bytes(999)])
def test_a_missing_empty_or_foreign_file_gets_one_message_with_its_name(tmp_path, suffix, content):
    path = tmp_path / f"odd{suffix}"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(HardwareError, match=path.name):
        read_recording(path)


@pytest.mark.parametrize(("unit", "per_uv"), [("mV", 1e-3), ("UV", 1), ("", 1), ("nV", 1e3)])
def test_an_edf_in_another_unit_gives_microvolts(tmp_path, unit, per_uv):
    read = read_recording(edf(tmp_path / "a.edf", unit, per_uv))
    assert np.allclose(read.samples_uv, MADE.samples_uv, atol=0.01)


def test_a_false_unit_is_warned_of_and_can_be_corrected(tmp_path):
    path = edf(tmp_path / "a.edf", "uV", 1e-3)
    assert "unit" in describe(path).warnings[0]
    read = read_recording(path, ReadOptions(scale=1000))
    assert np.allclose(read.samples_uv, MADE.samples_uv, atol=0.01)
    assert read.warnings == ()


def test_latin_1_annotations_are_read_and_markers_renamed(tmp_path):
    path = edf(tmp_path / "a.edf")
    path.write_bytes(path.read_bytes().replace(b"cafe", b"caf\xe9"))
    read = read_recording(path, ReadOptions(marker_names={"T1": "imagery/left"}))
    assert [marker.text for marker in read.markers] == ["café", "imagery/left"]
    assert read.warnings == ()


def test_a_mistyped_marker_name_is_warned_of(tmp_path):
    (warning,) = describe(edf(tmp_path / "a.edf"), ReadOptions({"t1": "imagery/left"})).warnings
    assert "no marker t1" in warning


def test_a_trigger_channel_is_auxiliary_and_gives_markers(tmp_path):
    rows = np.zeros((2, 500))
    rows[1, 100:110], rows[1, 300:310] = 2, 1
    info = mne.create_info(["Cz", "STI 014"], 100, ["eeg", "stim"])
    mne.io.RawArray(rows, info, verbose="error").save(tmp_path / "a_raw.fif", verbose="error")
    read = read_recording(tmp_path / "a_raw.fif")
    assert (read.info.auxiliary, read.samples_uv[1].max()) == (("STI 014",), 2)
    assert read.markers == (Marker(1.0, "2"), Marker(3.0, "1"))


def test_a_real_edf_agrees_with_edfio(data):
    path = data / "imagery-physionet" / "S001R04.edf"
    read, peer = read_recording(path), edfio.read_edf(path)
    assert np.allclose(read.samples_uv, [signal.data for signal in peer.signals], atol=1e-3)
    assert [(each.time_s, each.duration_s, each.text) for each in read.markers] == [
        tuple(note) for note in peer.annotations
    ]


@pytest.mark.parametrize("apart", [False, True])
def test_eeglab_gives_microvolts_and_events(tmp_path, apart):
    MADE.samples_uv.T.tofile(tmp_path / "a.fdt")
    fields = {
        "data": "a.fdt" if apart else MADE.samples_uv,
        "chanlocs": np.rec.fromarrays([["Fz", "Cz", "Pz"]], names=["labels"]),
        "event": np.rec.fromarrays(
            [["cafe", "T1"], [101.0, 1801.0], [50.0, 0.0]], names=["type", "latency", "duration"]
        ),
    }
    sizes = {"nbchan": 3, "pnts": 2000, "trials": 1, "srate": 100.0, "xmin": 0.0, "xmax": 19.99}
    savemat(tmp_path / "a.set", {"EEG": fields | sizes}, appendmat=False)
    read = read_recording(tmp_path / "a.set")
    assert (read.info.channels, read.markers) == (MADE.info.channels, MARKERS)
    assert np.allclose(read.samples_uv, MADE.samples_uv, atol=1e-3)
