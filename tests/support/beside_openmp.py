"""Does threaded work in denselp and in another OpenMP runtime by turns, and then in a forked child.

    beside_openmp.py denselp|other local|global [RUNTIME]

The first word says who starts, and the second how libraries are opened. The other runtime is that
of NumPy's BLAS, or the library RUNTIME.
"""

import ctypes
import multiprocessing
import os
import sys

first, scope, *runtime = sys.argv[1:]
MODE = os.RTLD_NOW | (os.RTLD_GLOBAL if scope == "global" else os.RTLD_LOCAL)
sys.setdlopenflags(MODE)

import numpy as np  # noqa: E402

A = np.random.default_rng(0).uniform(0.1, 1, (500, 700))


def proved_optimum(result):
    assert result.verification.grade == "enclosed"
    assert abs(result.duals.sum() - result.values.sum()) < 1e-12
    return result.objective


def work_in_denselp(on_every_runtime=False):
    import denselp

    model = denselp.Model(np.ones(700), A, row_upper=1, maximize=True)
    results = [denselp.solve(model, method="barrier")]
    if on_every_runtime:
        results += denselp.solve_many([model, model])  # on TBB's threads
    return [proved_optimum(result) for result in results]


def work_in_the_other():
    if not runtime:
        assert np.allclose((A @ A.T).sum(), (A.sum(axis=0) ** 2).sum())
        return
    library, members = ctypes.CDLL(runtime[0], MODE), []
    job = ctypes.CFUNCTYPE(None, ctypes.c_void_p)(
        lambda _: members.append(library.omp_get_thread_num())
    )
    library.GOMP_parallel(job, None, 2, 0)
    assert sorted(members) == [0, 1]


def starts_threads(work):
    before = set(os.listdir("/proc/self/task"))
    work()
    return set(os.listdir("/proc/self/task")) - before


turns = [work_in_denselp, work_in_the_other][:: 1 if first == "denselp" else -1]
for work in turns:
    assert starts_threads(work), work.__name__
for work in turns:
    work()
optima = work_in_denselp(True)
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.apply_async(work_in_denselp, [True]).get(timeout=200) == optima
assert work_in_denselp(True) == optima
with open("/proc/self/maps") as maps:
    print(*{line.split()[-1] for line in maps if ".so" in line}, sep="\n")
