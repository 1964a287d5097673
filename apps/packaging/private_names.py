"""Gives the libraries in an unpacked wheel, and all that they export, names of denselp's own.

auditwheel renames only the files. The loader still binds each symbol to the first library that was
opened with RTLD_GLOBAL, so another package's OpenMP or BLAS would replace a part of ours, or ours a
part of theirs.
"""

import subprocess
import tempfile
from pathlib import Path

from elftools.elf.elffile import ELFFile

PREFIX = "denselp_"


def exports_of(library: Path) -> set[str]:
    """C++ templates and inline functions are left out, as each user of one has its own copy."""
    with library.open("rb") as file:
        return {
            symbol.name
            for symbol in ELFFile(file).get_section_by_name(".dynsym").iter_symbols()
            if symbol["st_shndx"] not in ("SHN_UNDEF", "SHN_ABS")
            and symbol["st_info"]["type"] not in ("STT_NOTYPE", "STT_SECTION")
            and (symbol["st_info"]["bind"] == "STB_GLOBAL" or not symbol.name.startswith("_Z"))
        }


def private_name(library: Path) -> str:
    """Another wheel may hold the same build, which auditwheel would give the same name."""
    return f"lib{PREFIX}{library.name.removeprefix('lib')}"


def patchelf(*arguments: str | Path) -> None:
    subprocess.run(["patchelf", *arguments], check=True)


def make_names_private(unpacked: Path) -> None:
    libraries = sorted(unpacked.glob("denselp.libs/*"))
    users = [unpacked / "denselp" / "denselp", *unpacked.glob("denselp/_native.*.so")]
    symbols = {name for library in libraries for name in exports_of(library)}
    replacements = [
        word
        for library in libraries
        for word in ("--replace-needed", library.name, private_name(library))
    ]
    with tempfile.NamedTemporaryFile("w") as table:
        table.writelines(f"{name} {PREFIX}{name}\n" for name in symbols)
        table.flush()
        for binary in libraries + users:
            patchelf("--rename-dynamic-symbols", table.name, binary)
            patchelf(*replacements, binary)
    for library in libraries:
        patchelf("--set-soname", private_name(library), library)
        library.rename(library.with_name(private_name(library)))
