"""A build without a compiler says so in one line."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(("tools", "missing"), [([], "needs Go"), (["go"], "needs a C compiler")])
def test_missing_compiler(tmp_path, tools, missing):
    for tool in tools:
        if shutil.which(tool) is None:
            pytest.skip(f"{tool} is not installed")
        (tmp_path / tool).symlink_to(shutil.which(tool))
    build = subprocess.run(
        [sys.executable, "-W", "ignore", "setup.py", "--quiet", "build_ext", "--build-lib", tmp_path],
        cwd=Path(__file__).parents[1],
        env={**os.environ, "PATH": str(tmp_path), "CC": "gcc"},
        capture_output=True,
        text=True,
    )
    assert build.returncode == 1
    assert "Traceback" not in build.stderr
    assert missing in build.stderr.splitlines()[-1]
