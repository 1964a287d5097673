"""What the releases held, from the history."""

import io
import subprocess
import tarfile
from functools import cache

from cli import ROOT

RELEASES = ("c9d93cd", "902664b")


@cache
def released(release, *paths):
    """The bytes of each file under those paths, by its name. A source archive has no history."""
    if not (ROOT / ".git").exists():
        return {}
    archive = subprocess.check_output(["git", "archive", release, *paths], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        return {one.name: files.extractfile(one).read() for one in files if one.isfile()}
