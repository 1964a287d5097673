"""Makes one portable wheel of those that pip built, in the conda environment that built them.

    assemble_wheel.py FOLDER_OF_WHEELS OUTPUT_FOLDER

nanobind keeps to the stable ABI only from Python 3.12. So the wheel holds that module, and one for
each earlier Python, which prefers its own by the file's name.
"""

import platform
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from licences import add_licences
from private_names import make_names_private, patchelf

# It takes no symbol from these, which are large and need a newer C++ library than the policy's.
UNUSED_BY_IOSTREAMS = ("libboost_random", "libboost_regex", "libicu")


def run(module: str, *arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", module, *arguments], check=True)


def only_entry(folder: Path, pattern: str = "*") -> Path:
    (entry,) = folder.glob(pattern)
    return entry


def unpack(wheel: Path, folder: Path) -> Path:
    run("wheel", "unpack", wheel, "--dest", folder)
    return only_entry(folder)


def pack(unpacked: Path, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    run("wheel", "pack", unpacked, "--dest-dir", folder)


def merge(built: Path, work: Path) -> Path:
    stable = only_entry(built, "*-abi3-*.whl")
    earlier = sorted(set(built.glob("*.whl")) - {stable})
    unpacked = unpack(stable, work / "stable")
    for wheel in earlier:
        with zipfile.ZipFile(wheel) as archive:
            archive.extractall(
                unpacked, [name for name in archive.namelist() if name.endswith(".so")]
            )
    pack(unpacked, work / "merged")
    oldest_python = earlier[0].name.split("-")[2]
    run("wheel", "tags", "--remove", "--python-tag", oldest_python, only_entry(work / "merged"))
    return only_entry(work / "merged")


def drop_unused_needs(library: Path) -> None:
    needed = subprocess.check_output(["patchelf", "--print-needed", library], text=True).split()
    unused = [name for name in needed if name.startswith(UNUSED_BY_IOSTREAMS)]
    # The file is a hard link into conda's cache, so it is replaced and not changed.
    copy = Path(shutil.copy(library, library.with_suffix(".new")))
    for name in unused:
        patchelf("--remove-needed", name, copy)
    copy.replace(library)


def bundle_libraries(wheel: Path, work: Path) -> Path:
    drop_unused_needs(Path(sys.prefix, "lib", "libboost_iostreams.so").resolve())
    policy = f"manylinux_2_28_{platform.machine()}"
    run("auditwheel", "repair", "--plat", policy, "--only-plat", "-w", work / "repaired", wheel)
    return only_entry(work / "repaired")


def main() -> None:
    built, output = map(Path, sys.argv[1:])
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        unpacked = unpack(bundle_libraries(merge(built, work), work), work / "whole")
        add_licences(unpacked, Path(sys.prefix))
        make_names_private(unpacked)
        pack(unpacked, output)


if __name__ == "__main__":
    main()
