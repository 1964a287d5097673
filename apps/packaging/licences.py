"""Adds to an unpacked wheel the licences of all that it holds."""

import importlib.metadata
import json
import re
import shutil
from pathlib import Path
from typing import Any

# Their code is compiled into denselp's own files, whether or not a library of theirs is bundled.
COMPILED_IN = ("cli11", "fmt", "libboost-headers", "libgcc", "libstdcxx", "nlohmann_json")

HEADING = """\
What this wheel holds beside denselp, with a folder of licences for each. nanobind, which brings
robin-map, is from PyPI. The others are builds by conda-forge, whose recipes name each source.
Only the names of their files and of their symbols are changed.

"""


def owner_of(library: Path, packages: dict[str, dict[str, Any]]) -> str:
    original = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)  # auditwheel adds a hash
    for name, package in packages.items():
        if f"lib/{original}" in package["files"]:
            return name
    raise SystemExit(f"no package of the environment holds {original}")


def add_conda_licence(package: dict[str, Any], folder: Path) -> str:
    extracted = Path(package["extracted_package_dir"])
    # GCC's run-time libraries install theirs.
    places = [extracted / "info" / "licenses", *extracted.glob("share/licenses/*")]
    texts = next((place for place in places if place.is_dir()), None)
    if texts is None:
        raise SystemExit(f"the package {package['name']} holds no licence")
    shutil.copytree(texts, folder / package["name"])
    return f"{package['name']} {package['version']}: {package['license']}\n"


def add_nanobind_licences(folder: Path) -> list[str]:
    nanobind = importlib.metadata.distribution("nanobind")
    files = {path.name: path for path in nanobind.files or ()}
    # robin-map comes as headers alone, and each opens with the licence.
    notice = files["robin_map.h"].read_text().partition("*/")[0]
    texts = {
        "nanobind": files["LICENSE"].read_text(),
        "robin-map": re.sub(r"^(/\*\*\n| \* ?| $)", "", notice, flags=re.M),
    }
    for name, text in texts.items():
        (folder / name).mkdir()
        (folder / name / "LICENSE").write_text(text)
    return [f"nanobind {nanobind.version}: BSD-3-Clause\n", "robin-map: MIT\n"]


def add_licences(unpacked: Path, environment: Path) -> None:
    records = (json.loads(path.read_text()) for path in environment.glob("conda-meta/*.json"))
    packages = {record["name"]: record for record in records}
    bundled = {owner_of(library, packages) for library in unpacked.glob("denselp.libs/*")}
    folder = next(unpacked.glob("*.dist-info")) / "licenses" / "bundled"
    lines = [add_conda_licence(packages[name], folder) for name in bundled.union(COMPILED_IN)]
    lines += add_nanobind_licences(folder)
    # The LGPL and GCC's exception are additions to this text, which their own packages lack.
    linker = Path(packages["ld_impl_linux-64"]["extracted_package_dir"])
    shutil.copy(linker / "info" / "licenses" / "COPYING3", folder / "GPL-3.0")
    (folder / "README").write_text(HEADING + "".join(sorted(lines)))
