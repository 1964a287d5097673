"""The README and the manual: their links lead somewhere, their examples run, and their lists are
complete."""

import ast
import dataclasses
import importlib
import inspect
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from cli import DATA, PROGRAM, ROOT, run

import denselp

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TUTORIAL = ROOT / "docs" / "tutorial.md"
PROGRAMS = re.compile(r"^```python\n(.*?)^```", re.M | re.S)
COMMANDS = re.compile(r"^    (?:\$ )?(denselp (?!.*\bFILE\b).*[^\\])$", re.M)
STEPS = re.compile(r"^```(python|sh)\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.M | re.S)

TRIANGLE = "Maximize\n x + y\nSubject To\n x + 2 y <= 4\n 3 x + y <= 6\nEnd\n"


def pages_with(pattern, but=None):
    found = [page for page in PAGES if page != but and pattern.search(page.read_text())]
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


@pages_with(PROGRAMS, but=TUTORIAL)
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


@pytest.fixture
def shell(tmp_path_factory):
    """It runs a command with the program on the path, and returns the standard output."""
    folder = tmp_path_factory.mktemp("bin")
    (folder / "denselp").symlink_to(Path(PROGRAM).resolve())
    environment = os.environ | {"PATH": f"{folder}:{os.environ['PATH']}"}

    def output_of(command, cwd):
        done = subprocess.run(command, shell=True, cwd=cwd, env=environment, capture_output=True)
        assert done.returncode == 0, f"{command}\n{done.stderr.decode()}"
        return done.stdout.decode()

    return output_of


@pages_with(COMMANDS)
def test_each_command_succeeds(page, readers_folder, shell):
    for command in COMMANDS.findall(page.read_text()):
        shell(command, readers_folder)


def without_roundings(text):
    """The last digits of a double, and a residual of their size, depend on the processor."""
    text = re.sub(r"\d\.\de-(1[5-9]|[2-9]\d)", "0.0e+00", text.strip())
    return re.sub(r"\d+\.\d{12,}", lambda number: f"{float(number[0]):.13g}", text)


def test_the_tutorial_prints_what_it_shows(tmp_path, monkeypatch, capsys, shell):
    monkeypatch.chdir(tmp_path)
    text = TUTORIAL.read_text()
    steps, variables = STEPS.findall(text), {}
    assert sum(bool(shown) for _, _, shown in steps) == text.count("```text") > 0
    for language, source, shown in steps:
        if language == "python":
            exec(source, variables)
        printed = capsys.readouterr().out if language == "python" else shell(source, tmp_path)
        assert without_roundings(printed) == without_roundings(shown), source
    assert "limestone" in (tmp_path / "feed.html").read_text()


@pytest.fixture(scope="module")
def reference():
    return runpy.run_path(ROOT / "docs" / "make_reference.py")["page"]()


def test_the_reference_is_current(reference):
    page = ROOT / "docs" / "python-reference.md"
    assert page.read_text() == reference, "run python3 docs/make_reference.py"


@pytest.mark.parametrize("module", [denselp, denselp.linalg], ids=lambda module: module.__name__)
def test_the_reference_describes_each_public_name(module, reference):
    for name in module.__all__:
        if callable(thing := getattr(module, name)):
            assert f" `{module.__name__}.{name}`\n" in reference
            assert thing.__doc__, name
            members = vars(thing).items() if inspect.isclass(thing) else []
            for key, member in members:
                if inspect.isfunction(member) or isinstance(member, property):
                    assert key.startswith("_") or f"**`{name}.{key}" in reference


def first_cells(text):
    """Each name in backquotes in the first column of a table."""
    return re.findall(r"`([^`]+)`", " ".join(re.findall(r"^\| (.*?) \|", text, re.M)))


def sections(text, level):
    parts = re.split(rf"^{'#' * level} (.*)", text, flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def test_the_reference_describes_each_field(reference):
    model = denselp.Model([1], [[1]], row_upper=1)
    path = denselp.solve_path(model, c=[1])
    minimum = denselp.minimize(lambda x: x @ x, [1])
    returned = path, path.breakpoints[0], denselp.solve(model).stages[0], minimum.evaluations
    kinds = {type(thing).__name__: type(thing) for thing in returned}
    kinds |= {f"denselp.{name}": getattr(denselp, name) for name in denselp.__all__}
    for name, kind in kinds.items():
        if dataclasses.is_dataclass(kind) or hasattr(kind, "_fields"):
            fields = getattr(kind, "_fields", None) or [f.name for f in dataclasses.fields(kind)]
            assert first_cells(sections(reference, 3)[f"class `{name}`"]) == list(fields)


def test_the_log_page_explains_each_closing_line():
    page = sections((ROOT / "docs" / "log.md").read_text(), 2)["The closing lines"]
    printed = "".join(
        run("solve", DATA / "workshop.mps", "--method", method).stdout
        for method in ("tableau", "ellipsoid")
    )
    assert set(re.findall(r"^(\w+): ", printed, re.M)) == set(first_cells(page))


def functions_listed_in(script, variable):
    """From the source, since these scripts import the peers."""
    for node in ast.parse((ROOT / "perf" / script).read_text()).body:
        if re.match(rf"{variable}\b", ast.unparse(node)):
            return [name.id for name in node.value.generators[0].iter.elts]


def test_each_benchmark_model_has_its_line(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "perf")
    applications = importlib.import_module("applications")
    families = run("help", "generate").stdout.partition("Subcommands:")[2]
    page = sections((ROOT / "docs" / "benchmark-models.md").read_text(), 2)
    assert [first_cells(section) for section in page.values()] == [
        [*applications.BUILDERS, *applications.WITHOUT_OPTIMUM],
        [name for models in applications.ROUNDS for name in models],
        functions_listed_in("quadratic_kinds.py", "KINDS"),
        functions_listed_in("large_kinds.py", "KINDS"),
        functions_listed_in("sweeps.py", "SWEEPS"),
        re.findall(r"^  (\S+)", families, re.M),
    ]
