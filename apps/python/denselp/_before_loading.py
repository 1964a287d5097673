"""OpenBLAS maps a buffer for each thread as it is loaded, and tries for ever where it may not."""

import importlib
import os
import resource
from pathlib import Path

_BUFFER_BYTES = 129 << 20
_LIBRARY_BYTES = 100 << 20


def load_within_memory_limit() -> None:
    limits = (resource.getrlimit(kind)[0] for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA))
    limit = min((size for size in limits if size != resource.RLIM_INFINITY), default=None)
    if limit is None:
        return
    setting = os.environ.get("OMP_NUM_THREADS")
    asked = (setting or "").partition(",")[0].strip()
    threads = int(asked) if asked.isdigit() and int(asked) > 0 else len(os.sched_getaffinity(0))
    mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    needed = _LIBRARY_BYTES + threads * _BUFFER_BYTES
    if needed > limit - mapped:
        raise MemoryError(
            f"the BLAS needs {needed >> 20} MB for {threads} threads, and the limit (ulimit -v or "
            f"-d) leaves {max(limit - mapped, 0) >> 20} MB; raise it, or lower OMP_NUM_THREADS"
        )
    # Without the setting it counts the machine's processors, and not those that are allowed.
    os.environ["OMP_NUM_THREADS"] = str(threads)
    try:
        importlib.import_module("._native", __package__)
    finally:
        if setting is None:
            del os.environ["OMP_NUM_THREADS"]
        else:
            os.environ["OMP_NUM_THREADS"] = setting


load_within_memory_limit()
