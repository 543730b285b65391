import numpy as np
import pytest

from hardware.errors import HardwareError
from hardware.montages import checked_names, position, presets


def test_every_preset_electrode_has_a_place_of_its_own():
    for names in presets().values():
        assert checked_names(names) == names
        assert len(set(map(position, names)) - {None}) == len(names)


def test_electrodes_lie_in_the_directions_that_mne_gives():
    import mne

    known = mne.channels.make_standard_montage("biosemi64").get_positions()["ch_pos"]
    for name in known.keys() - {"Cz"}:
        turn = np.angle(complex(*position(name)) / complex(*known[name][:2]), deg=True)
        assert abs(turn) < 10, name


def test_typed_names_get_their_usual_spelling():
    assert checked_names([" fp1", "T5", "left  ear"]) == ("Fp1", "P7", "left ear")


@pytest.mark.parametrize(
    ("typed", "words"), [(["Cz", " "], "channel 2 a name"), (["T3", "Cz", "t7"], "1 and 3")]
)
def test_an_empty_or_repeated_name_is_refused(typed, words):
    with pytest.raises(HardwareError, match=words):
        checked_names(typed)
