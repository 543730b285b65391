import edfio
import mne
import numpy as np
import pytest

from tests.processing.fingers.glove import plain_recording


def write(path, seed, name="Grip", kind="misc", target=True):
    """As other programs would."""
    samples = plain_recording(seed, 30).samples_uv.astype(float)[: 3 + target]
    names = ["C3", "Cz", "C4", name][: len(samples)]
    if path.suffix == ".fif":
        samples[:3] *= 1e-6
        info = mne.create_info(names, 250, ["ecog", "ecog", "ecog", kind][: len(names)])
        mne.io.RawArray(samples, info, verbose="error").save(path, verbose="error")
    elif path.suffix == ".edf":
        signals = [
            edfio.EdfSignal(row, 250, label=label, physical_dimension=unit)
            for row, label, unit in zip(samples, names, ["uV", "uV", "uV", kind], strict=False)
        ]
        edfio.Edf(signals).write(path)
    else:
        table = np.vstack([np.arange(samples.shape[1]) / 250, samples]).T
        np.savetxt(path, table, "%.4f", ",", header=",".join(["time", *names]), comments="")


@pytest.mark.parametrize(
    ("suffix", "name", "kind", "asked", "factor"),
    [
        (".fif", "Grip", "misc", "GRIP", 1),
        (".fif", "T3", "eeg", "t3", 1e6),
        (".edf", "Grip force", "N", "grip force", 1),
        (".csv", "grip", "", "Grip", 1),
    ],
)
def test_a_file_without_markers_calibrates_and_one_without_targets_decodes(
    evoke, tmp_path, suffix, name, kind, asked, factor
):
    first, second, model = (tmp_path / own for own in (f"a{suffix}", f"b{suffix}", "m.model"))
    write(first, 0, name, kind)
    write(second, 1, target=False)
    found = evoke("calibrate", first, "-o", model, "--targets", asked, "--json").json
    assert (found["paradigm"], found["auc"], found["warnings"]) == ("fingers", None, [])
    assert found["channels"] == ["C3", "Cz", "C4"]
    decoded, truth = (
        evoke("decode", second, "--model", model, "--json").json,
        plain_recording(1, 30),
    )
    true = np.interp(decoded["times"], truth.times_s, truth.samples_uv[3])
    predicted = decoded["predicted"][asked]
    assert np.mean((np.array(predicted) / factor - true) ** 2) < 0.25 * true.var()


def test_a_report_scores_only_what_the_model_has_not_seen(evoke, tmp_path):
    first, second, model, page = (tmp_path / own for own in ("a.csv", "b.csv", "m.model", "r.html"))
    for seed, path in enumerate((first, second)):
        write(path, seed, "<b>$x^$")
    assert evoke("report", first, "-o", page, "--targets", "wrist").status == 2
    assert evoke("calibrate", first, "-o", model, "--targets", "<b>$x^$").status == 0
    assert evoke("report", first, second, "-o", page, "--model", model).status == 0
    text = page.read_text()
    assert (
        "Movement (recording 2): the prediction followed it with a mean correlation of 0.9" in text
    )
    assert "Movement (recording 1)" not in text
    assert "&lt;b&gt;$x^$" in text
