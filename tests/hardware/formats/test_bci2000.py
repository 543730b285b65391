import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hardware.errors import HardwareError
from hardware.formats.reading import read_recording

CODES = [0, 1, 0, 2, 0, 3, 0, 4, 0, 5]
COUNTS = np.arange(20).reshape(10, 2)


def dat(first_bit=0, value_type="int16", channels=2):
    """Two rows of three symbols, of which the space is wanted."""
    code, kind = divmod(first_bit, 8), divmod(first_bit + 9, 8)
    text = (
        "[ State Vector Definition ]\r\n"
        f"StimulusCode 9 0 {code[0]} {code[1]}\r\nStimulusType 1 0 {kind[0]} {kind[1]}\r\n"
        "[ Parameter Definition ]\r\nS int SamplingRate= 100Hz\r\n"
        "S list ChannelNames= 2 Cz my%20own\r\nS floatlist SourceChOffset= 2 1 0\r\n"
        "S floatlist SourceChGain= 2 2muV 0.003mV\r\nA intlist NumMatrixColumns= 1 3\r\n"
        "A matrix TargetDefinitions= 6 { Display Enter } A A %E9 %E9 %% %% B B Sp %20 A A\r\n\r\n"
    )
    first = f"BCI2000V= 1.1 HeaderLen= {len(text) + 100} SourceCh= {channels} StatevectorLen= 4"
    rows = [
        counts.astype(value_type).tobytes()
        + ((code | (code in (2, 4)) << 9) << first_bit).to_bytes(4, "little")
        for counts, code in zip(COUNTS, CODES, strict=True)
    ]
    return f"{first + ' DataFormat= ' + value_type:98}\r\n{text}".encode() + b"".join(rows)


def read(folder, content):
    (folder / "a.dat").write_bytes(content)
    return read_recording(folder / "a.dat")


@given(st.integers(0, 22), st.sampled_from(["int16", "int32", "float32"]))
def test_codes_light_the_file_s_own_rows_then_columns(tmp_path_factory, first_bit, value_type):
    found = read(tmp_path_factory.mktemp("dat"), dat(first_bit, value_type))
    assert (found.info.channels, found.info.rate_hz) == (("Cz", "my own"), 100)
    assert np.allclose(found.samples_uv.T, (COUNTS - [1, 0]) * [2, 3])
    flashes = [f"flash/{group}" for group in ("A é %", "B _ A#6", "A B", "é _", "% A#6")]
    assert [marker.text for marker in found.markers] == ["select/start", "cue/_", *flashes]
    assert [marker.time_s for marker in found.markers[2:]] == [0.01, 0.03, 0.05, 0.07, 0.09]


def test_without_a_matrix_the_flashes_are_an_oddball(tmp_path):
    found = read(tmp_path, dat().replace(b"TargetDefinitions", b"OtherDefinitions_"))
    assert [m.value for m in found.markers] == ["other", "target", "other", "target", "other"]


def test_a_cut_file_opens_and_an_absurd_one_is_refused(tmp_path):
    assert "cut short" in read(tmp_path, dat()[:-3]).warnings[0]
    with pytest.raises(HardwareError, match="999999999 channels"):
        read(tmp_path, dat(channels=999_999_999))
