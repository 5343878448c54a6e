"""The tutorial, run from top to bottom in an empty folder."""

import os
import re
import subprocess
import sys
from pathlib import Path

from spikedyn.utils.paths import PACKAGE, ROOT


def test_every_step_works_and_makes_the_files_that_it_names(tmp_path):
    page = (ROOT / "docs/tutorial.md").read_text("utf-8")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    env = os.environ | {"PATH": path, "PYTHONPATH": str(PACKAGE.parent)}
    env.pop("SPIKEDYN_LAUNCH_FOLDER", None)
    printed = ""
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", page, re.M | re.S):
        program = {"sh": ["sh", "-ec"], "python": [sys.executable, "-c"]}[language]
        done = subprocess.run(
            [*program, code], cwd=tmp_path, env=env, capture_output=True, text=True
        )
        assert done.returncode == 0, code + done.stderr
        printed += done.stdout

    named = re.findall(r"`((?:figures|experiments|results)/[^`]+)`", page)
    assert len(named) == 5
    assert all((tmp_path / name).exists() for name in named)
    assert len(re.findall(r"Figure 6\.8 .* reproduced", printed)) == 2
    assert float(re.search(r"NRMSE: (\S+)", printed)[1]) < 0.3
    assert re.findall(r"^(Linear \w+|Persistence) +\d", printed, re.M)[2:] == ["Persistence"]
    assert 0 < float(re.search(r"Forecast for 2014: (\S+)", printed)[1]) < 200
