"""A small valid file of each format that Evoke reads, by name."""

import gzip
import struct
from dataclasses import replace

import numpy as np
from scipy.io import savemat

from hardware.formats.writing import write_recording
from hardware.formats.xdf_writing import XdfEncoder
from processing.markers import Marker
from tests.hardware.made_up import recording, xdf_stream

MADE = recording(3, [Marker(0.5, "cue/A", 0.5), Marker(1.0, "769"), Marker(2.0, "é")], start_s=0)


def own_xdf(path, made=MADE):
    encoder = XdfEncoder(made.info, {"task": "rest"})
    with path.open("wb") as file:
        file.write(encoder.opening())
        file.writelines(encoder.block([chunk]) for chunk in made.chunks(int(made.info.rate_hz / 2)))
        file.write(encoder.ending())


def foreign_xdf(path, made=MADE):
    stamps_s = [None if at % 3 else time_s for at, time_s in enumerate(made.times_s)]
    rows, offsets = made.samples_uv.T.astype(int), [(at, 5 + at / 1e4) for at in range(6)]
    desc = "<channels><channel><label>Cz</label><unit>microvolts</unit></channel></channels>"
    path.write_bytes(
        b"XDF:"
        + xdf_stream(1, "amp", "EEG", made.info.rate_hz, "int16", rows, stamps_s, offsets, desc)
        + xdf_stream(2, "words", "Markers", 0, "string", [b"go", b"on"], [1.0, 2.0], offsets)
        + xdf_stream(3, "codes", "Markers", 0, "int32", [[768], [769]], [6.0, 6.5])
    )


def bci2000(path, made=MADE):
    count, samples = made.samples_uv.shape
    text = (
        "[ State Vector Definition ]\r\nStimulusCode 8 0 0 0\r\nStimulusType 1 0 1 0\r\n"
        "PhaseInSequence 2 0 1 1\r\n[ Parameter Definition ]\r\n"
        f"S int SamplingRate= {made.info.rate_hz:g}Hz\r\n"
        f"S list ChannelNames= {count} {' '.join(made.info.channels)}\r\n"
        "S floatlist SourceChOffset= 1 0\r\nS floatlist SourceChGain= 1 1muV\r\n"
        "A intlist NumMatrixColumns= 1 2\r\n"
        "A matrix TargetDefinitions= 4 { Display Enter } A A B B %E9 %E9 Sp %20\r\n\r\n"
    )
    first = f"BCI2000V= 1.1 HeaderLen= {len(text) + 100} SourceCh= {count} StatevectorLen= 2"
    rows = np.zeros(samples, [("values", "<f4", (count,)), ("states", "u1", (2,))])
    rows["values"], rows["states"][10, 1] = made.samples_uv.T, 2
    rows["states"][50:130:20] = [(1, 5), (2, 4), (3, 5), (4, 4)]
    path.write_bytes(f"{first + ' DataFormat= float32':98}\r\n{text}".encode() + rows.tobytes())


def gdf(path, made=MADE):
    """Version 1.25, in records of a second."""
    count, rate = len(made.info.channels), int(made.info.rate_hz)
    records = made.samples_uv.reshape(count, -1, rate).transpose(1, 0, 2)
    header = b"GDF 1.25".ljust(184) + struct.pack(
        "<q44xqIII", 256 * (count + 1), len(records), 1, 1, count
    )
    header += b"".join(name.encode().ljust(16) for name in made.info.channels)
    fields = [("80s", b""), ("8s", b"uV"), ("d", -1), ("d", 1), ("q", -1), ("q", 1), ("80s", b"")]
    for code, value in [*fields, ("I", rate), ("I", 16), ("32s", b"")]:
        header += struct.pack(f"<{code}", value) * count
    events = b"\1" + rate.to_bytes(3, "little") + struct.pack("<3I2H", 2, 51, 101, 768, 769)
    path.write_bytes(header + records.astype("<f4").tobytes() + events)


def eeglab(path, made=MADE, *, apart=False, packed=False, nested=True, **claims):
    count, samples = made.samples_uv.shape
    if apart:
        path.with_suffix(".fdt").write_bytes(made.samples_uv.tobytes("F"))
    fields = {"nbchan": count, "pnts": samples, "trials": 1, "srate": made.info.rate_hz} | {
        "times": made.times_s * 1e3,
        "data": path.with_suffix(".fdt").name if apart else made.samples_uv,
        "chanlocs": np.rec.fromarrays([made.info.channels], names=["labels"]),
        "event": np.rec.fromarrays([["go", "T1"], [51.0, 101.0]], names=["type", "latency"]),
    }
    variables = {"EEG": fields | claims} if nested else fields | claims
    savemat(path, variables, appendmat=False, do_compression=packed)


def exported(path, made=MADE):
    write_recording(made, path)


def packed_fif(path, made=MADE):
    plain = write_recording(made, path.with_name("unpacked.fif"))
    path.write_bytes(gzip.compress(plain.read_bytes(), 1, mtime=0))
    plain.unlink()


def bdf(path, made=MADE):
    import edfio

    status = np.zeros(made.times_s.size)
    status[50:60] = 7
    rows = {**dict(zip(made.info.channels, made.samples_uv, strict=True)), "Status": status}
    whole = {"physical_range": (-(2**23), 2**23 - 1), "physical_dimension": "uV"}
    rate_hz = made.info.rate_hz
    signals = [edfio.BdfSignal(v.astype(float), rate_hz, label=k, **whole) for k, v in rows.items()]
    edfio.Bdf(signals).write(path)


def _table(header, row, encoding="utf-8"):
    def write(path, made=MADE):
        lines = [
            row.format(t=time_s, ms=time_s * 1e3, at=at, a=a, b=b, code=at // 20 % 3)
            for at, (time_s, a, b) in enumerate(zip(made.times_s[:60], *made.samples_uv[:2, :60]))  # noqa: B905
        ]
        path.write_text("\n".join([header, *lines, ""]), encoding)

    return write


SPECIMENS = {
    "own.xdf": own_xdf,
    "foreign.xdf": foreign_xdf,
    "speller.dat": bci2000,
    "own.csv": lambda path: exported(path, replace(recording(0.6), markers=(Marker(50.2, "go"),))),
    "units.tsv": _table(
        "Title\ntime\tCz\tPz\tevent\nms\tuV\tuV\t", "{ms:g}\t{a:.2f}\t{b:.2f}\t{code}"
    ),
    "openvibe.csv": _table(
        "Time:100Hz,Epoch,Cz,Pz,Event Id,Event Date,Event Duration",
        "{t:g},0,{a:.2f},{b:.2f},{code}:7,{t:g}:{t:g},0:1",
    ),
    "dated.csv": _table("Zeit;Cz;Pz", "2024-05-03 12:00:{t:06.3f};{a:.0f},5;{b:.0f},5", "utf-16"),
    "bare.txt": _table("% Sample Rate = 100 Hz", "{at} {a:.2f} {b:.2f}"),
    "own.edf": exported,
    "biosemi.bdf": bdf,
    "graz.gdf": gdf,
    "own.fif": exported,
    "own.fif.gz": packed_fif,
    "own.vhdr": exported,
    "inside.set": eeglab,
    "packed.set": lambda path, made=MADE: eeglab(path, made, packed=True),
    "apart.set": lambda path, made=MADE: eeglab(path, made, apart=True, nested=False),
}


def specimen(folder, name):
    SPECIMENS[name](folder / name)
    return folder / name
