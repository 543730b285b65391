from pathlib import Path

import numpy as np
import pytest
import scipy.io.matlab

from hardware.formats.matlab import variables

SAVED_BY_MATLAB = Path(scipy.io.matlab.__file__).parent / "tests" / "data"


@pytest.mark.skipif(not SAVED_BY_MATLAB.is_dir(), reason="this scipy came without its test files")
@pytest.mark.parametrize("version", ["6.1_SOL2", "6.5.1_GLNX86", "7.1_GLNX86", "7.4_GLNX86"])
def test_files_saved_by_matlab_agree_with_scipy(version):
    def both(name):
        path = SAVED_BY_MATLAB / f"{name}_{version}.mat"
        return next(variables(path)), scipy.io.loadmat(path, simplify_cells=True)[name]

    for name in ("teststring", "testminus"):
        ours, theirs = both(name)
        assert ours.value() == theirs
    ours, theirs = both("teststructarr")
    assert [(at, name, field.value()) for at, name, field in ours.fields()] == [
        (at, *pair) for at, record in enumerate(theirs) for pair in record.items()
    ]
    ours, theirs = both("testmatrix")
    kind, start, stop = ours.layout()
    values = np.frombuffer(ours.data.read(start, stop), kind)
    assert np.array_equal(values.reshape(ours.shape, order="F"), theirs)
    assert ours.data.is_whole(ours.stop)
