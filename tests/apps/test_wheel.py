"""The wheel that `./dev package wheel` has left, installed and used outside the checkout."""

import gzip
import lzma
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import scipy.io
from cli import DATA, ROOT
from test_install import EXAMPLES, call, long, version

pytestmark = long

# Between them they load each of the wheel's three modules, and the stable one in a later Python.
CONDA_ENVIRONMENTS = {
    "openblas": ["python=3.14", "libopenblas=*=*openmp*"],
    "mkl": ["python=3.10", "libblas=*=*mkl"],
    "matio": ["python=3.12", "libmatio"],
}
OTHER_RUNTIMES = {"openblas": "libomp.so", "mkl": "libmkl_intel_thread", "intel": "libiomp5.so"}
CLEAN = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("PYTHON", "LD_", "KMP_", "OMP_NUM", "MKL_", "OPENBLAS_"))
}


@pytest.fixture(scope="module")
def wheel():
    found = list((ROOT / "build" / "packages").glob("*.whl"))
    assert len(found) == 1, "run ./dev package wheel first"
    return found[0]


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    """Gives the folder of an environment with the wheel: one of conda's, or a virtual one."""
    base = tmp_path_factory.mktemp("environments")

    def environment(name):
        folder = base / name
        if folder.exists():
            return folder
        if name in CONDA_ENVIRONMENTS:
            conda = next(filter(shutil.which, ["micromamba", "mamba", "conda"]))
            source = ["--override-channels", "-c", "conda-forge"]
            call(
                conda,
                "create",
                "-qy",
                "-p",
                folder,
                *source,
                "pip",
                "numpy",
                *CONDA_ENVIRONMENTS[name],
            )
        else:
            call(sys.executable, "-m", "venv", folder)
        others = ["intel-openmp"] if name == "intel" else []
        call(folder / "bin/python", "-m", "pip", "install", wheel, *others, env=CLEAN)
        return folder

    yield environment
    shutil.rmtree(base)


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_it_holds_the_whole_package_for_every_python(wheel):
    assert wheel.name.startswith(f"denselp-{version()}-cp310-abi3-manylinux_2_28")
    source = ROOT / "apps" / "python"
    modules = {str(path.relative_to(source)) for path in source.glob("denselp/**/*.py")}
    assert modules | {"denselp/py.typed"} <= set(zipfile.ZipFile(wheel).namelist())


def test_it_holds_the_licence_of_all_that_is_in_it(wheel):
    bundled = zipfile.Path(wheel, f"denselp-{version()}.dist-info/licenses/bundled/")
    listed = {
        line.split()[0].rstrip(":")
        for line in bundled.joinpath("README").read_text().split("\n\n")[1].splitlines()
    }
    assert listed >= {"nanobind", "robin-map", "fmt", "libboost-headers", "cli11", "nlohmann_json"}
    assert listed >= {"libstdcxx", "libgomp", "libopenblas", "libamd", "gmp", "mpfr", "tbb"}
    assert listed == {folder.name for folder in bundled.iterdir() if folder.is_dir()}
    assert "Wenzel Jakob" in bundled.joinpath("nanobind/LICENSE").read_text()
    assert "Permission is hereby granted" in bundled.joinpath("robin-map/LICENSE").read_text()


@pytest.mark.parametrize("name", ["plain", *CONDA_ENVIRONMENTS])
def test_the_package_and_the_command_prove_a_model(installed, name):
    programs = installed(name) / "bin"
    call(programs / "python", EXAMPLES / "basis_pursuit.py", env=CLEAN)
    assert "proved:     yes" in call(
        programs / "denselp", "solve", DATA / "workshop.mps", env=CLEAN
    )
    assert call(programs / "denselp", "--version", env=CLEAN).split() == ["denselp", version()]


def bindings_across_the_wheel(log):
    """The libraries outside the wheel that gave it a symbol, or took one from it."""
    pairs = set(re.findall(r"binding file (\S+) \[0\] to (\S+) \[0\]", log))
    inside = {file for pair in pairs for file in pair if "/site-packages/denselp" in file}
    crossing = [set(pair) - inside for pair in pairs if inside.intersection(pair)]
    return {Path(file).name for outside in crossing for file in outside}


@pytest.mark.parametrize("scope", ["local", "global"])
@pytest.mark.parametrize("first", ["denselp", "other"])
@pytest.mark.parametrize("name", OTHER_RUNTIMES)
def test_it_works_beside_another_openmp_and_after_a_fork(installed, name, first, scope):
    folder = installed(name)
    script = [ROOT / "tests/support/beside_openmp.py", first, scope]
    if name == "intel":
        script.append(folder / "lib/libiomp5.so")
    settings = {"OMP_NUM_THREADS": "2", "LD_DEBUG": "bindings", "LD_DEBUG_OUTPUT": "bindings"}
    loaded = call(folder / "bin/python", *script, env=CLEAN | settings, timeout=600)
    assert OTHER_RUNTIMES[name] in loaded and "libdenselp_gomp" in loaded
    log = "".join(path.read_text() for path in Path().glob("bindings.*"))
    outside = bindings_across_the_wheel(log)
    assert "libc.so.6" in outside
    assert not [file for file in outside if re.search("omp|blas|lapack|mkl|tbb|fortran", file)]


# An emulated processor refuses each instruction that it lacks. The Opteron has none beyond SSE3.
@pytest.mark.parametrize("processor", ["Nehalem", "Opteron_G2"])
def test_the_program_runs_on_an_old_processor(installed, processor):
    program = next(installed("plain").glob("lib/python*/site-packages/denselp/denselp"))

    def emulated(*arguments):
        return call("qemu-x86_64", "-cpu", processor, program, *arguments, env=CLEAN, timeout=900)

    emulated("generate", "random", "--size", 80, "-o", "dense.npz")
    emulated("generate", "planted", "--size", 600, "--density", 0.004, "-o", "sparse.mps")
    text = (DATA / "workshop.mps").read_bytes()
    Path("a.mps.gz").write_bytes(gzip.compress(text))
    Path("a.mps.xz").write_bytes(lzma.compress(text))
    solves = [("dense.npz", "--method", method) for method in ("dual", "barrier", "pdhg")]
    solves += [("sparse.mps", "--method", "barrier", "--no-presolve")]  # AMD orders its factor
    solves += [("dense.npz", "--exact"), (DATA / "portfolio.mps",), ("a.mps.gz",), ("a.mps.xz",)]
    for arguments in solves:
        assert "proved:     yes" in emulated("solve", *arguments)


def test_the_package_runs_on_an_old_processor(installed):
    python = installed("plain") / "bin/python"
    example = EXAMPLES / "basis_pursuit.py"
    call("qemu-x86_64", "-cpu", "Nehalem", python, example, env=CLEAN, timeout=900)


def test_a_mat_file_is_read_with_matio_or_refused_by_its_name(installed):
    scipy.io.savemat("a.mat", {"f": [-3, -5], "A": [[1, 0], [0, 2], [3, 2]], "b": [4, 12, 18]})
    code = "import denselp; print(denselp.solve(denselp.read('a.mat')).objective)"
    assert float(call(installed("matio") / "bin/python", "-c", code, env=CLEAN)) == -36
    command = [installed("plain") / "bin/denselp", "solve", "a.mat"]
    done = subprocess.run(command, capture_output=True, text=True, env=CLEAN)
    if done.returncode == 0:  # the system has the same version of matio
        assert "objective:  -36" in done.stdout
    else:
        assert done.returncode == 2
        assert re.search(r"a\.mat.* needs the library libmatio\.so\.\d+; install", done.stderr)
