"""Exports recordings as an EEG-BIDS data set (Pernet et al. 2019), through mne-bids."""

import os
import re
import shutil
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from assets.translations import tr
from hardware.errors import HardwareError
from hardware.formats.spreadsheet import inert
from hardware.formats.staging import check_exportable, publish, seal, staging, taken
from hardware.formats.timeline import counted_markers, one_line
from processing.recording import Recording

_TASKS = {"flash": "speller", "stimulus": "oddball", "ssvep": "ssvep", "imagery": "imagery"}
_DESCRIPTION, _PARTICIPANTS = "dataset_description.json", "participants.tsv"


def export_bids(recordings: Sequence[Recording], root: Path | str, subject: str) -> Path:
    """Starts a data set at `root`, or adds a new subject to one. Returns `root`.

    BIDS allows only letters and digits in a subject's label, so the rest are left out.
    """
    try:
        import mne_bids  # noqa: F401
    except ImportError as error:
        raise HardwareError(
            tr("BIDS export needs mne-bids. Install it with: pip install '.[bids]'")
        ) from error
    root, label = Path(root), re.sub("[^A-Za-z0-9]", "", unicodedata.normalize("NFKD", subject))
    if not label:
        raise HardwareError(
            tr("A BIDS subject needs letters from A to Z or digits. Give another code.")
        )
    if not recordings:
        raise HardwareError(tr("There is no recording to export. Record a session first."))
    for recording in recordings:
        check_exportable(recording)
    with staging(root, root) as folder:
        _check_room(root, label, folder)
        draft = folder / "set"
        draft.mkdir()
        if (root / _PARTICIPANTS).exists():
            shutil.copyfile(root / _PARTICIPANTS, draft / _PARTICIPANTS)
        for run, recording in enumerate(recordings, 1):
            _write_run(recording, folder / f"run{run}.vhdr", draft, label, run)
        files = {f: root / f.relative_to(draft) for f in sorted(draft.rglob("*")) if f.is_file()}
        shared = {f for f, target in files.items() if f.parent == draft and target.exists()}
        publish({file: target for file, target in files.items() if file not in shared})
        if draft / _PARTICIPANTS in shared:
            seal(draft / _PARTICIPANTS)
            (draft / _PARTICIPANTS).replace(root / _PARTICIPANTS)
    return root


def _check_room(root: Path, label: str, own_folder: Path) -> None:
    if not (root / _DESCRIPTION).is_file() and set(root.iterdir()) != {root / own_folder.name}:
        raise HardwareError(
            tr(
                "{path} holds other files, and is not a BIDS data set. Choose a new folder.",
                path=root,
            )
        )
    if os.path.lexists(root / f"sub-{label}"):
        raise taken(root / f"sub-{label}")


def _write_run(recording: Recording, scratch: Path, root: Path, label: str, run: int) -> None:
    import mne
    from mne_bids import BIDSPath, write_raw_bids

    from hardware.formats import brainvision
    from hardware.formats.mne_raw import QUIET, annotations_of

    brainvision.write(recording, scratch)
    raw = mne.io.read_raw_brainvision(scratch, verbose=QUIET)
    markers = counted_markers(recording, recording.info.rate_hz)
    notes = annotations_of(markers, lambda text: inert(one_line(text)).replace('"', "”") or "n/a")
    raw.set_annotations(notes, verbose=QUIET)
    kinds = {marker.kind for marker in recording.markers}
    task = next((task for kind, task in _TASKS.items() if kind in kinds), "recording")
    place = BIDSPath(subject=label, task=task, run=f"{run:02}", datatype="eeg", root=root)
    write_raw_bids(raw, place, verbose=QUIET)
