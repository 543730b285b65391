import numpy as np
import pytest

from hardware.formats.reading import read_recording
from tests.hardware.made_up import recording, save


@pytest.mark.parametrize("suffix", [".fif", ".EDF", ".vhdr"])
def test_a_real_speller_file_keeps_its_samples_and_markers(evoke, data, tmp_path, suffix):
    source, copy = data / "formats" / "bci2000_speller.dat", tmp_path / f"copy{suffix}"
    assert evoke("convert", source, copy, "--json").json == {"output": str(copy), "warnings": []}
    before, after = read_recording(source), read_recording(copy)
    assert np.allclose(after.samples_uv, before.samples_uv, atol=np.ptp(before.samples_uv) / 6e4)
    assert [(round(m.time_s * 256), m.text) for m in after.markers] == [
        (round(m.time_s * 256), m.text) for m in before.markers
    ]


def test_the_flags_give_a_bare_table_its_rate_and_unit(evoke, tmp_path):
    made = recording()
    np.savetxt(tmp_path / "a.csv", made.samples_uv.T / 1000, delimiter=";")
    words = "convert", tmp_path / "a.csv", tmp_path / "a.fif"
    assert "--rate" in evoke(*words).err
    assert evoke(*words, "--rate", 100, "--unit", "mV").status == 0
    assert np.allclose(read_recording(tmp_path / "a.fif").samples_uv, made.samples_uv)


@pytest.mark.parametrize("names", [["b.doc"], ["a.xdf"], ["a.xdf", "b.fif"], ["a.xdf/b.fif"]])
def test_an_impossible_output_gets_one_line_and_changes_nothing(evoke, tmp_path, names):
    source = save(tmp_path / "a.xdf", recording())
    before = source.read_bytes()
    ran = evoke("convert", source, *(tmp_path / name for name in names))
    assert (ran.status, ran.err.count("\n"), source.read_bytes()) == (2, 1, before)


def test_bids_takes_several_runs(evoke, tmp_path):
    pytest.importorskip("mne_bids")
    source = save(tmp_path / "a.xdf", recording())
    assert (
        evoke("convert", source, source, tmp_path / "set", "--bids", "--subject", "7").status == 0
    )
    assert len(list((tmp_path / "set" / "sub-7").rglob("*.vhdr"))) == 2
