"""The adapters' tests again, with the other supported versions of what they adapt."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import tomllib
from cli import ROOT

import denselp

long = pytest.mark.skipif("DENSELP_LONG_TESTS" not in os.environ, reason="it takes minutes")

OF_THEIR_TIME = ("numpy==1.24.4", "scipy==1.11.4")
OLDEST_FOR_QUANTREG = ("pandas==1.5.0", "formulaic==1.1.0", "matplotlib==3.6.0", "jinja2")
# A version, its tests, and what else they need. The newest that Python 3.11 runs are in ./dev.
OLDER = [
    ("cvxpy==1.4.0", "test_cvxpy*.py", OF_THEIR_TIME),
    ("cvxpy==1.5.4", "test_cvxpy*.py", OF_THEIR_TIME),
    ("cvxpy==1.6.7", "test_cvxpy*.py", ()),
    ("cvxpy==1.7.5", "test_cvxpy*.py", ()),
    ("cvxpy==1.8.2", "test_cvxpy*.py", ()),
    ("cvxpy==1.10.0", "test_cvxpy*.py", ()),
    ("linopy==0.8.0", "test_linopy.py", ("highspy",)),
    ("linopy==0.9.1", "test_linopy.py", ("highspy",)),
    ("pandas==1.5.0", "test_labels.py", OF_THEIR_TIME),
    ("pulp==2.6.0", "test_pulp.py", ("numpy",)),
    ("pulp==3.0.0", "test_pulp.py", ("numpy",)),
    ("pyomo==6.4.4", "test_pyomo.py", (*OF_THEIR_TIME, "setuptools<80")),
    ("pyomo==6.10.0", "test_pyomo.py", ("numpy",)),
    ("pyomo==6.10.1", "test_pyomo_v2.py", ("highspy",)),
    ("scipy==1.11.4", "test_quantreg.py", ("numpy==1.24.4", *OLDEST_FOR_QUANTREG)),
    ("scikit-learn==1.6.0", "test_estimator.py", OF_THEIR_TIME),
]
PYPSA = [("pypsa==1.4.0", "linopy==0.10.1"), ("pypsa==1.2.4", "linopy==0.8.0")]
PULP_4 = ("pulp==4.0.0", "pulp==4.3.1")


def call(*command):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, env=environment, timeout=3600
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(python, *requirements):
    call(python, "-m", "pip", "install", "--no-compile", "pytest", *requirements)


def run_tests(python, pattern, *folders):
    path = " ".join(f'"{folder}"' for folder in (ROOT / "tests" / "support", *folders))
    options = ("-q", "-p", "no:cacheprovider", "-o", f"pythonpath={path}")
    first, *others = sorted(Path(__file__).parent.glob(pattern))
    summary = call(python, "-B", "-m", "pytest", *options, first, *others)
    assert " passed" in summary.splitlines()[-1]


def newer_python():
    named = os.environ.get("DENSELP_NEWER_PYTHON")
    on_path = (shutil.which(f"python3.{minor}") for minor in range(12, 20))
    for python in [named] if named else filter(None, [sys.executable, *on_path]):
        # A version manager's stand-in may be on the path and yet not run.
        check = [python, "-c", "import sys; sys.exit(sys.version_info < (3, 12))"]
        if shutil.which(python) and subprocess.run(check, capture_output=True).returncode == 0:
            return python
    pytest.fail("PuLP 4 needs Python 3.12 or later: put one on PATH or in DENSELP_NEWER_PYTHON")


def test_the_oldest_version_of_each_extra_is_among_those_tried():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    tried = {one.removesuffix(".0") for version, _, others in OLDER for one in (version, *others)}
    oldest = {
        one.split(",")[0] for extra in extras["optional-dependencies"].values() for one in extra
    }
    assert {requirement.replace(">=", "==") for requirement in oldest} <= tried


@long
@pytest.mark.parametrize(("version", "tests", "others"), OLDER, ids=[case[0] for case in OLDER])
def test_an_older_version(version, tests, others, tmp_path):
    call(sys.executable, "-m", "venv", tmp_path)
    install(tmp_path / "bin" / "python", version, *others)
    run_tests(tmp_path / "bin" / "python", tests, Path(denselp.__file__).parents[1])


@long
@pytest.mark.parametrize("versions", PYPSA, ids=[versions[0] for versions in PYPSA])
def test_pypsa(versions, tmp_path):
    call(sys.executable, "-m", "venv", tmp_path)
    install(tmp_path / "bin" / "python", *versions, "highspy")
    run_tests(tmp_path / "bin" / "python", "test_pypsa.py", Path(denselp.__file__).parents[1])


@long
def test_pulp_4_in_a_newer_python(tmp_path):
    call(newer_python(), "-m", "venv", tmp_path)
    python = tmp_path / "bin" / "python"
    install(python, f"{ROOT}[pulp]")
    for version in PULP_4:
        install(python, version)
        run_tests(python, "test_pulp.py")
