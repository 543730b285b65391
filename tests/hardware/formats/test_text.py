import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hardware.errors import HardwareError
from hardware.formats.reading import NeedsOption, ReadOptions, read_recording
from processing.markers import Marker

GO = (Marker(0.25, "go"),)
VALUES_UV = np.random.default_rng(0).normal(0, 20, (2, 64)).round(3)


def table(header="time,Cz,Pz,marker", row="{t},{a},{b},{m}", per_uv=1):
    rows = [
        row.format(t=at / 128, ms=at / 0.128, at=at, a=a, b=b, m="go" if at == 32 else "")
        for at, (a, b) in enumerate(VALUES_UV.T * per_uv)
    ]
    return "\n".join([header, *rows]) + "\n"


def read(folder, text, encoding="utf-8", **options):
    path = folder / "a.csv"
    path.write_bytes(text.encode(encoding))
    return read_recording(path, ReadOptions(**options))


def assert_clean(found, markers=GO):
    assert (found.info.channels, found.info.rate_hz, found.markers) == (("Cz", "Pz"), 128, markers)
    assert np.allclose(found.samples_uv, VALUES_UV)


@given(
    st.sampled_from([",.", ";.", ";,", "\t.", "\t,", "|."]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    st.sampled_from(["", "Séance du 3 mai\n\n", "Subject,12,,\n,,,\n", "# notes\n", "sep=,\n"]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n", "\n,,,\n"]),
)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path_factory, marks, encoding, title, end):
    text = (title + table().replace("\n", end)).translate(str.maketrans(",.", marks))
    found = read(tmp_path_factory.mktemp("csv"), text, encoding)
    assert_clean(found)
    assert found.warnings == ()


@pytest.mark.parametrize(
    "text",
    [
        table("Time (ms),CZ [mV],PZ [mV],Event", "{ms},{a},{b},{m}", 1e-3),
        table("time,Cz,Pz,marker\ns,V,V,", per_uv=1e-6),
        table("time,Cz,Pz,marker\n-,-,-,-"),
        table(",Cz,Pz,marker,timestamp", "{at},{a},{b},{m},{t}"),
        table("# Sampling rate: 128 Hz\nCz,Pz,marker", "{a},{b},{m}"),
        table("TimeStamp,RAW_Cz,RAW_Pz,Elements", "2024-05-03 12:00:0{t:.7f},{a},{b},{m}"),
        table("time Cz  Pz marker", "{t} {a}  {b} {m}"),
    ],
)
def test_other_headers_give_the_same_recording(tmp_path, text):
    assert_clean(read(tmp_path, text))


@pytest.mark.parametrize("text", [table("Cz,Pz", "{a},{b}"), table("time,Cz,Pz", "{at},{a},{b}")])
def test_an_unknown_rate_is_asked_for(tmp_path, text):
    with pytest.raises(NeedsOption, match="--rate") as refusal:
        read(tmp_path, text)
    assert pickle.loads(pickle.dumps(refusal.value)).option == "rate"
    assert_clean(read(tmp_path, text, rate_hz=128), ())


def test_counts_need_their_unit_and_volts_are_taken_with_a_warning(tmp_path):
    with pytest.raises(NeedsOption, match="--unit") as refusal:
        read(tmp_path, table(per_uv=1000))
    assert refusal.value.option == "unit"
    assert_clean(read(tmp_path, table(per_uv=1000), unit="0.001"))
    assert_clean(found := read(tmp_path, table(per_uv=1e-6)))
    assert "--unit" in found.warnings[0]
    with pytest.raises(HardwareError, match="not a unit"):
        read(tmp_path, table(), unit="furlong")


def test_a_gap_keeps_the_rate_and_the_later_markers_times(tmp_path):
    lines = table().splitlines()
    found = read(tmp_path, "\n".join(lines[:10] + lines[30:]))
    assert (found.info.rate_hz, found.markers) == (128, GO)


@pytest.mark.parametrize("line", ["0.1,oops,3,", "0.1,2", "#DIV/0!,2,3,", "0.1,2,3,,5"])
def test_a_bad_line_is_named(tmp_path, line):
    lines = table().splitlines()
    with pytest.raises(HardwareError, match="Line 21 "):
        read(tmp_path, "\n".join([*lines[:20], line, *lines[20:]]))


def test_a_bad_first_row_is_not_taken_for_the_header(tmp_path):
    with pytest.raises(HardwareError, match="Line 2 "):
        read(tmp_path, table().replace("\n0.0,", "\nabout 0,"))


def test_a_cut_last_line_is_left_out_with_a_warning(tmp_path):
    assert_clean(found := read(tmp_path, table() + "0.5,1"))
    assert "cut short" in found.warnings[0]


def test_openvibe_s_events_have_their_own_dates(tmp_path):
    header = "Time:128Hz,Epoch,Cz,Pz,Event Id,Event Date,Event Duration"
    text = table(header, "{t},0,{a},{b},,,").replace(",,,", ",33285:7,0.125:0.25,0:0.5", 1)
    markers = Marker(0.125, "33285"), Marker(0.125, "stimulus/target"), Marker(0.25, "7", 0.5)
    assert_clean(read(tmp_path, text), markers)


def test_too_many_columns_or_too_long_a_line_is_refused(tmp_path):
    with pytest.raises(HardwareError, match="5000 channels"):
        read(tmp_path, (",".join("1" * 5000) + "\n") * 3)
    with pytest.raises(HardwareError, match="4 MiB"):
        read(tmp_path, "1" * 5_000_000)


def test_a_column_called_index_is_a_finger_unless_it_counts_the_rows(tmp_path):
    path, rng = tmp_path / "glove.csv", np.random.default_rng(0)
    for values, expected in ((rng.random(50), ("Cz", "index")), (np.arange(50), ("Cz",))):
        rows = (f"{n / 100},{20 * rng.normal():.2f},{own}" for n, own in enumerate(values))
        path.write_text("\n".join(["time,Cz,index", *rows]))
        assert read_recording(path).info.channels == expected
