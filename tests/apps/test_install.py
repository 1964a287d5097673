"""What `cmake --install`, CPack and pip leave, used from outside the checkout."""

import os
import re
import subprocess
import sys

import pytest
from cli import DATA, ROOT

EXAMPLES = ROOT / "apps" / "examples"
long = pytest.mark.skipif("DENSELP_LONG_TESTS" not in os.environ, reason="it takes minutes")


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def version():
    return re.search(r"project\(denselp VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    call("cmake", "--install", ROOT / "build", "--prefix", folder)
    return folder


def test_the_program_and_the_library_carry_the_version(prefix):
    assert call(prefix / "bin" / "denselp", "--version").split() == ["denselp", version()]
    soname = f"libdenselp.so.{version().rpartition('.')[0]}"
    assert f"[{soname}]" in call("readelf", "--dynamic", next(prefix.rglob("libdenselp.so")))


def test_a_cmake_project_in_c_and_in_cpp(prefix, tmp_path):
    call("cmake", "-S", EXAMPLES, "-B", tmp_path, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", tmp_path)
    assert "33 at (1, 6)" in call(tmp_path / "workshop")
    assert "the optimum is 20376" in call(tmp_path / "scheduling-oracle")


def test_pkg_config_and_strict_c(prefix, tmp_path):
    folder = next(prefix.rglob("pkgconfig"))
    flags = call(
        "pkg-config",
        "--cflags",
        "--libs",
        "denselp",
        env=os.environ | {"PKG_CONFIG_PATH": str(folder)},
    )
    call(
        "cc",
        "-std=c99",
        "-pedantic",
        "-Wall",
        "-Werror",
        EXAMPLES / "workshop.c",
        *flags.split(),
        "-o",
        tmp_path / "a",
    )
    assert "36 at (2, 6)" in call(
        tmp_path / "a", env=os.environ | {"LD_LIBRARY_PATH": str(folder.parent)}
    )


def test_the_command_its_manual_page_and_its_completion(prefix):
    assert "proved:     yes" in call(prefix / "bin" / "denselp", "solve", DATA / "workshop.mps")
    page = (prefix / "share/man/man1/denselp.1").read_text()
    assert ".SS batch" in page
    assert r"\-\-time\-limit" in page

    def offered(*words):
        script = 'source $0; COMP_WORDS=(denselp "$@"); COMP_CWORD=$#; _denselp; '
        script += "echo ${COMPREPLY[@]}"
        return call(
            "bash", "-c", script, prefix / "share/bash-completion/completions/denselp", *words
        ).split()

    assert offered("s") == ["solve", "study"]
    assert offered("solve", "m.lp", "--method", "e") == ["ellipsoid", "exterior"]
    assert offered("generate", "planted", "--de") == [
        "--density",
        "--degeneracy",
        "--dependent-rows",
    ]
    assert offered("solve", "") == []


@long
def test_the_debian_package(tmp_path):
    call("cpack", "-B", tmp_path, cwd=ROOT / "build")
    package = next(tmp_path.glob("denselp_*.deb"))
    assert "libopenblas0-openmp" in call("dpkg-deb", "--field", package, "Depends")
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    assert "optimal" in call(tmp_path / "root/usr/bin/denselp", "solve", DATA / "workshop.mps")


@long
def test_pip_installs_from_git(tmp_path):
    call(sys.executable, "-m", "venv", tmp_path)
    call(tmp_path / "bin" / "pip", "install", f"git+file://{ROOT}")
    call(tmp_path / "bin" / "python", EXAMPLES / "basis_pursuit.py", cwd=tmp_path)
    answer = call(tmp_path / "bin" / "denselp", "solve", DATA / "workshop.mps", cwd=tmp_path)
    assert "proved:     yes" in answer
    assert f"Version: {version()}" in call(tmp_path / "bin" / "pip", "show", "denselp")
