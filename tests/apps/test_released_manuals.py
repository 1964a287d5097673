"""The programs and commands that the released manuals show, from the history, on this build.

Each distinct one runs once. One that today's manual or examples still hold is left to their tests.
"""

import importlib.util
import os
import re
import shutil
import sys
from pathlib import Path

import pytest
from cli import DATA, PROGRAM, ROOT, run
from releases import RELEASES, released
from test_install import call, long, prefix  # noqa: F401  (a fixture)
from test_mpi import MPIRUN

FILES = [
    (f"{release}-{Path(name).name}", name, text.decode())
    for release in RELEASES
    for name, text in released(release, "README.md", "docs", "apps/examples").items()
    if not name.endswith(".png")
]
PAGES = [(label, text) for label, name, text in FILES if name.endswith(".md")]
TODAY = "".join(page.read_text() for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")])
pytestmark = pytest.mark.skipif(not FILES, reason="this copy of the source has no history")

# A line with a choice in it is a synopsis.
COMMAND = re.compile(
    r"^    (?:\$ )?((?:mpirun .*|build/)?denselp(?:-mpi)? (?:.*\\\n)*[^|\n]*)$", re.M
)
SLOW = re.compile(r"mpirun|850|import (cvxpy|pyomo)|sklearn")


def blocks(language, text):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.M | re.S)


def each(labelled):
    """Parametrises a test by the distinct sources."""
    labels = {source: label for label, source in labelled if source}
    cases = [
        pytest.param(source, id=label, marks=[long] if SLOW.search(source) else [])
        for source, label in labels.items()
    ]
    return pytest.mark.parametrize("source", cases)


def is_still_an_example(name, text):
    return (ROOT / name).exists() and (ROOT / name).read_text() == text


def python_programs():
    for label, text in PAGES:
        for number, source in enumerate(blocks("python", text)):
            if source not in blocks("python", TODAY):
                yield f"{label}-{number}", source
    for label, name, text in FILES:
        if name.endswith(".py") and not is_still_an_example(name, text):
            yield label, text


def shell_scripts():
    """A page's quick commands run in turn, as one may read what another wrote."""
    for label, text in PAGES:
        commands = COMMAND.findall(text)
        yield label, "\n".join(command for command in commands if not SLOW.search(command))
        yield from ((f"{label}-slow", command) for command in commands if SLOW.search(command))


@pytest.fixture
def shell(tmp_path):
    """Runs a script in a folder that has the files that the manuals name."""
    for folder in ("netlib", "models"):
        (tmp_path / folder).mkdir()
        shutil.copy(DATA / "workshop.mps", tmp_path / folder)
    shutil.copy(DATA / "workshop.mps", tmp_path)
    triangle = "Maximize\n x + y\nSubject To\n x + 2 y <= 4\n 3 x + y <= 6\nEnd\n"
    for name, text in {
        "netlib/expected.tsv": "workshop.mps\toptimal\t36\n",
        "plans.csv": "case,c:doors,rhs:glass\nusual,,\ndear,9.5,\nshort,,12\n",
        "triangle.lp": triangle,
        "model.lp": triangle,
        "FILE": "2 1 0 1\n1 3 1 0\n0 1 4 2\n",
    }.items():
        (tmp_path / name).write_text(text)
    run("generate", "random", "--size", 50, "-o", tmp_path / "big.npz")
    (tmp_path / "build").mkdir()
    (tmp_path / "build" / "denselp").symlink_to(PROGRAM)
    environment = os.environ | {"PATH": f"{Path(PROGRAM).parent}:{os.environ['PATH']}"}
    on_this_machine = f'mpirun() {{ command {MPIRUN} "$@"; }}\n'

    def run_script(script, *arguments):
        command = ["bash", "-ec", on_this_machine + script, "script", *arguments]
        return call(*command, cwd=tmp_path, env=environment, timeout=3600)

    return run_script


def test_the_history_gives_all_that_they_showed():
    texts = [text for _, text in PAGES]
    found = [sum(len(blocks(language, text)) for text in texts) for language in ("python", "cpp")]
    assert found == [15, 4]
    assert sum(len(COMMAND.findall(text)) for text in texts) == 39


@each(python_programs())
def test_a_python_program(source, tmp_path):
    package = Path(importlib.util.find_spec("denselp").origin).parent
    environment = os.environ | {"PYTHONPATH": str(package.parent)}
    call(sys.executable, "-B", "-c", source, cwd=tmp_path, env=environment)


@each(shell_scripts())
def test_the_commands_of_a_page(source, shell):
    shell(source)


@each((label, text) for label, name, text in FILES if name.endswith(".sbatch"))
def test_a_slurm_script(source, shell, tmp_path):
    if "srun" in source:
        shell('srun() { mpirun -n 2 "${@:3}"; }\n' + source, "solve", "big.npz", "-o", "big.json")
    elif "--array" in source:
        shell(source, "big.npz", ".")
    else:
        shell(source, "big.npz", "big.json")
    run("verify", tmp_path / "big.npz", tmp_path / "big.json")


def cpp_program(text):
    """The page's blocks are statements, and the second goes on with the model of the first."""
    first, second = blocks("cpp", text)
    header, statements = first.split("\n", 1)
    return f"""{header}
int main() {{
{statements}
if (result.objective != 36 || again.objective != 47) return 1;
{{
{second}
return result.status == denselp::Status::optimal ? 0 : 2;
}}
}}"""


def cmake_projects():
    """Each release's C and C++ examples, with the program of its page on the library."""
    projects = {}
    for release in RELEASES:
        files = {name: text for label, name, text in FILES if label.startswith(release)}
        if not files:
            continue
        project = {
            Path(name).name: text
            for name, text in files.items()
            if name.endswith((".c", ".cpp", "CMakeLists.txt"))
        }
        project["page.cpp"] = cpp_program(files["docs/library.md"])
        project["CMakeLists.txt"] += "add_executable(page page.cpp)\n"
        project["CMakeLists.txt"] += "target_link_libraries(page denselp::denselp)\n"
        projects[tuple(project.items())] = release
    return [pytest.param(dict(project), id=release) for project, release in projects.items()]


@pytest.mark.parametrize("project", cmake_projects())
def test_the_c_and_cpp_programs(project, prefix, tmp_path):  # noqa: F811
    assert "find_package(denselp 0.1 REQUIRED)" in project["CMakeLists.txt"]
    for name, text in project.items():
        (tmp_path / name).write_text(text)
    built = tmp_path / "build"
    call("cmake", "-S", tmp_path, "-B", built, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    programs = {"page": ("page.cpp", ""), "workshop": ("workshop.c", "33 at (1, 6)")}
    programs["scheduling-oracle"] = ("scheduling_oracle.cpp", "the optimum is 20376")
    for target, (name, words) in programs.items():
        if not is_still_an_example(f"apps/examples/{name}", project[name]):
            call("cmake", "--build", built, "--target", target)
            assert words in call(built / target)
