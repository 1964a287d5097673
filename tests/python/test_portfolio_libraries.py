"""Runs each portfolio library's tests in an environment that has it."""

import sys
from pathlib import Path

import pytest
from cli import LONG
from test_layer_versions import call, install, run_tests

import denselp

# skfolio needs cvxpy-base and the others cvxpy, which overwrite each other's files.
LIBRARIES = {
    "test_skfolio.py": ("skfolio==1.12.2",),
    "test_pyportfolioopt.py": ("pyportfolioopt==1.6.0",),
    "test_riskfolio.py": ("riskfolio-lib==7.4.0",),
}


@pytest.mark.skipif(not LONG, reason="it takes minutes")
@pytest.mark.parametrize("tests", LIBRARIES)
def test_a_library(tests, tmp_path):
    call(sys.executable, "-m", "venv", tmp_path)
    install(tmp_path / "bin" / "python", *LIBRARIES[tests])
    run_tests(tmp_path / "bin" / "python", tests, Path(denselp.__file__).parents[1])
