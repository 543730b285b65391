import mne
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hardware.channels import Channel, amplitude_warnings, montage_of, standard_name, standard_names


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("T5", "P7"),
        ("FP1", "Fp1"),
        ("Cz..", "Cz"),
        ("EEG Cz-REF", "Cz"),
        ("EEG T3-LE", "T7"),
        ("Fp1-F7", "Fp1-F7"),
        ("Ergo-Left", "Ergo-Left"),
    ],
)
def test_names_are_mapped_and_unknown_ones_kept(label, name):
    assert standard_name(label) == name


@pytest.mark.filterwarnings("ignore")
def test_every_10_5_name_gets_the_spelling_that_mne_has():
    names = set(mne.channels.make_standard_montage("standard_1005").ch_names)
    names -= {"T3", "T4", "T5", "T6"}
    assert {standard_name(name.upper()) for name in names} == names


def test_an_old_name_is_kept_where_the_new_one_is_taken():
    assert standard_names(["T5", "P7"]) == ("T5", "P7")


@given(st.lists(st.sampled_from(["", "Cz", "CZ", "Ch1", "Cz-2", "Cz-3", "T5", "P7"])))
def test_names_come_out_distinct(labels):
    assert len(set(standard_names(labels)) - {""}) == len(labels)


def test_only_eeg_is_converted_to_microvolts():
    channels = [
        Channel("Fz", "EEG", "Volts"),
        Channel("Cz", "", "mV"),
        Channel("Pz", "eeg", "µV"),
        Channel("Accelerometer X", "", "V"),
        Channel("Battery Level", "EEG"),
        Channel("X1", "EOG", "V"),
    ]
    montage = montage_of(channels, 250)
    assert montage.info.eeg_channels == ("Fz", "Cz", "Pz")
    assert list(montage.gains) == [1e6, 1e3, 1, 1, 1, 1]


@pytest.mark.parametrize(("scale", "warns"), [(1, 0), (1e-6, 1), (1e-3, 1), (1e3, 1), (0, 1)])
def test_a_wrong_unit_is_noticed_despite_offsets_and_broken_electrodes(scale, warns):
    eeg_uv = np.random.default_rng(0).normal(30_000, 20, (8, 200))
    eeg_uv[0] *= 1000
    eeg_uv[1] = np.nan
    assert len(amplitude_warnings(eeg_uv * scale)) == warns
