"""The README and the manual: their links lead somewhere, and their examples run."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from cli import DATA, PROGRAM, ROOT, run

import denselp

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PROGRAMS = re.compile(r"^```python\n(.*?)^```", re.M | re.S)
COMMANDS = re.compile(r"^    (?:\$ )?(denselp (?!.*\bFILE\b).*[^\\])$", re.M)

TRIANGLE = "Maximize\n x + y\nSubject To\n x + 2 y <= 4\n 3 x + y <= 6\nEnd\n"


def pages_with(pattern):
    found = [page for page in PAGES if pattern.search(page.read_text())]
    assert len(found) >= 3
    return pytest.mark.parametrize("page", found, ids=lambda page: page.stem)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pages_with(re.compile(r"\]\("))
def test_each_link_has_its_target(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)# ]*)#?([^) ]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


@pages_with(PROGRAMS)
def test_each_python_example_runs(page, tmp_path):
    environment = os.environ | {"PYTHONPATH": str(Path(denselp.__file__).parents[1])}
    for source in PROGRAMS.findall(page.read_text()):
        command = [sys.executable, "-B", "-c", source]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()


@pytest.fixture
def readers_folder(tmp_path):
    """It has the files that the examples name."""
    (tmp_path / "netlib").mkdir()
    for name in ("workshop.mps", "netlib/workshop.mps"):
        shutil.copy(DATA / "workshop.mps", tmp_path / name)
    (tmp_path / "netlib" / "expected.tsv").write_text("workshop.mps\toptimal\t36\n")
    (tmp_path / "plans.csv").write_text("case,c:doors,rhs:glass\nusual,,\ndear,9.5,\nshort,,12\n")
    for name in ("triangle.lp", "model.lp"):
        (tmp_path / name).write_text(TRIANGLE)
    run("generate", "random", "--size", 50, "-o", tmp_path / "big.npz")
    return tmp_path


@pages_with(COMMANDS)
def test_each_command_succeeds(page, readers_folder):
    environment = os.environ | {"PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}"}
    for command in COMMANDS.findall(page.read_text()):
        done = subprocess.run(
            command, shell=True, cwd=readers_folder, env=environment, capture_output=True
        )
        assert done.returncode == 0, f"{command}\n{done.stderr.decode()}"
