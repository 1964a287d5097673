"""The first release's own examples and tests, taken from the history, on this build."""

import os
import re
import subprocess
import sys

import pytest
from cli import DATA, ROOT
from test_install import call, long

RELEASE = "c9d93cd"

# Each expects what has since been corrected or extended, and has its present form among our tests.
OUTDATED = [
    # `verify` refused a right point that came without duals, or with six digits.
    "tests/apps/test_audit.py::test_a_point_without_duals_and_references",
    "tests/apps/test_audit.py::test_coarse_digits_are_no_disagreement",
    # It called a point feasible without saying that it is not the optimum.
    "tests/apps/test_audit.py::test_claims_that_come_with_no_numbers",
    # A summary has further columns, after those that it had.
    "tests/apps/test_resume.py::test_a_batch_of_format_1_resumes",
]


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """Its checkout, with this build as its own."""
    folder = tmp_path_factory.mktemp("release")
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode != 0:
        pytest.skip("this copy of the source has no history")
    subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
    (folder / "build").symlink_to(ROOT / "build")
    return folder


def count_its_passes(release, *arguments):
    environment = {name: value for name, value in os.environ.items() if "LONG_TESTS" not in name}
    left_out = [f"--deselect={name}" for name in OUTDATED]
    command = [sys.executable, "-B", "-m", "pytest", "-q", "tests", *left_out, *arguments]
    return int(re.search(r"(\d+) passed", call(*command, cwd=release, env=environment))[1])


def test_the_files_that_it_stored_are_those_that_our_tests_open(release):
    data = release / "tests" / "data"
    stored = [path for path in data.rglob("*") if path.is_file() and "format-1" in str(path)]
    assert len(stored) >= 13
    for path in stored:
        assert path.read_bytes() == (DATA / path.relative_to(data)).read_bytes()


def test_its_examples_and_its_tests_of_stored_files_pass(release):
    chosen = "each_example or a_cmake_project or strict_c or format_1"
    assert count_its_passes(release, "-k", chosen) == 14


@long
def test_all_its_tests_of_the_program_and_the_package_pass(release):
    assert count_its_passes(release) >= 650
