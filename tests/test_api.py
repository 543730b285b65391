import re
import shutil
import subprocess
import sys

import evoke as api


def test_every_name_of_the_api_exists_and_is_documented(pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "python.md").read_text(encoding="utf-8")
    for name in api.__all__:
        assert getattr(api, name).__name__ == name
        assert f"`{name}`" in manual


def test_importing_the_api_loads_no_heavy_library():
    code = "import sys, evoke; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_manuals_example_spells_the_demos_word(
    evoke, pytestconfig, tmp_path, monkeypatch, capsys
):
    manual = (pytestconfig.rootpath / "docs" / "python.md").read_text(encoding="utf-8")
    demo = evoke("demo", "--headless", "--text", "OK", "--strength", 2, "--json").json
    shutil.copy(demo["calibration"], tmp_path / "calibration.xdf")
    shutil.copy(demo["recording"], tmp_path / "spelling.xdf")
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1])
    assert [line[0] for line in capsys.readouterr().out.splitlines()] == ["O", "K"]
