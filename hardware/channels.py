"""Turns what a header says of its channels into 10-20 names, EEG or not, and microvolts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from assets.translations import tr
from processing.recording import SignalInfo

# The rows of the 10-5 system (Oostenveld and Praamstra 2001), with the ears and mastoids.
_ROWS = "N Fp AFp AF AFF F FFC FFT FC FT FCC FTT C T CCP TTP CP TP CPP TPP P PPO PO POO O OI I A M"
_ROW_SPELLING = {row.lower(): row for row in _ROWS.split()}
_OLD_NAMES = {"T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8"}
_ELECTRODE = re.compile(
    r"(?:eeg[\s:_-]*)?([a-z]+?)(z|\d{1,2}h?)\.*(?:\s*[-_:]\s*(?:ref|le|ar|avg?|car|[am][12]))?"
)
_AUXILIARY_NAME = re.compile(
    r"(?<![a-z])(status|trig(ger)?s?|sti(m)?|markers?|events?|acc(el(erometer)?)?[xyz]?"
    r"|gyro?(scope)?[xyz]?|battery|counter|validation|timestamps?|aux|photo(diode)?"
    r"|[hv]?eog|e[ck]g|emg|ppg|gsr|resp|temp)(?![a-z])"
)
_EEG_KINDS = ("", "eeg", "ecog", "seeg", "exg", "unknown")
# MNE-LSL writes a unit as its power of ten.
_MICROVOLTS_IN = {
    **dict.fromkeys(("v", "volt", "0"), 1e6),
    **dict.fromkeys(("mv", "millivolt", "-3"), 1e3),
    **dict.fromkeys(("uv", "µv", "μv", "muv", "microvolt", "-6"), 1.0),
    **dict.fromkeys(("nv", "nanovolt", "-9"), 1e-3),
}
PLAUSIBLE_SPREAD_UV = (0.2, 2000.0)


@dataclass(frozen=True)
class Channel:
    """A channel as its header words it. Any field may be empty."""

    label: str = ""
    kind: str = ""
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Montage:
    """`gains` (channels,) turn stored values into microvolts; auxiliary rows have a gain of 1."""

    info: SignalInfo
    gains: np.ndarray
    warnings: tuple[str, ...] = ()


def microvolts_in(unit: str) -> float | None:
    """`mV` gives 1000. None for what is not a voltage."""
    return _MICROVOLTS_IN.get(unit.strip().lower().removesuffix("s"))


def standard_name(label: str) -> str:
    """`EEG FP1-REF` gives `Fp1`, and `T5` gives `P7`. An unknown name is kept."""
    match = _ELECTRODE.fullmatch(label.strip().lower())
    if not match or match[1] not in _ROW_SPELLING:
        return label.strip()
    name = _ROW_SPELLING[match[1]] + match[2]
    return _OLD_NAMES.get(name, name)


def standard_names(labels: Sequence[str]) -> tuple[str, ...]:
    """Distinct names. Labels that would get the same 10-20 name stay as they are."""
    mapped = [standard_name(label) for label in labels]
    names: list[str] = []
    for number, (label, name) in enumerate(zip(labels, mapped, strict=True), 1):
        name = (name if mapped.count(name) == 1 else label.strip()) or f"Ch{number}"
        while name in names:
            name = f"{name}-{number}"
        names.append(name)
    return tuple(names)


def montage_of(channels: Sequence[Channel], rate_hz: float, name: str = "") -> Montage:
    names = standard_names([channel.label for channel in channels])
    named_eeg = [not _AUXILIARY_NAME.search(label.lower()) for label in names]
    is_eeg = [
        named and channel.kind.strip().lower() in _EEG_KINDS
        for named, channel in zip(named_eeg, channels, strict=True)
    ]
    warnings = []
    if not any(is_eeg) and any(named_eeg):
        is_eeg = named_eeg
        warnings.append(tr("No channel is declared as EEG, so Evoke went by their names."))
    if not all(channel.label.strip() for channel in channels):
        warnings.append(tr("Channels without a name are called by their number: Ch1, Ch2, …"))
    gains = [
        (microvolts_in(channel.unit) or 1.0) if eeg else 1.0
        for eeg, channel in zip(is_eeg, channels, strict=True)
    ]
    auxiliary = tuple(label for label, eeg in zip(names, is_eeg, strict=True) if not eeg)
    return Montage(SignalInfo(names, rate_hz, auxiliary, name), np.array(gains), tuple(warnings))


def typical_spread_uv(eeg_uv: np.ndarray) -> float | None:
    """How much the typical live channel of (channels, n) varies. None if there is too little."""
    usable_uv = eeg_uv[np.isfinite(eeg_uv).all(axis=1)].astype(float)
    if not len(usable_uv) or usable_uv.shape[1] < 16:
        return None
    spreads_uv = np.median(np.abs(usable_uv - np.median(usable_uv, axis=1, keepdims=True)), axis=1)
    return float(np.median(spreads_uv[spreads_uv > 0])) if spreads_uv.any() else 0.0


def amplitude_warnings(eeg_uv: np.ndarray) -> tuple[str, ...]:
    """Whether a second or two, (channels, n), is the size of EEG, whatever its offset."""
    spread_uv = typical_spread_uv(eeg_uv)
    if spread_uv is None:
        return ()
    if not spread_uv:
        return (tr("The signal is flat. Check the electrodes and the amplifier."),)
    if PLAUSIBLE_SPREAD_UV[0] <= spread_uv <= PLAUSIBLE_SPREAD_UV[1]:
        return ()
    return (
        tr(
            "The signal varies by about {spread} µV, where EEG varies by 2 to 100 µV. "
            "Its unit is probably not the one declared; check the amplifier's settings.",
            spread=f"{spread_uv:.2g}",
        ),
    )
