"""MATLAB's files, with the arguments of linprog."""

import gzip
import resource
import struct
import zlib

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from cli import refusal, solve

MODEL = {"f": [-3, -5], "A": [[1, 0], [0, 2], [3, 2]], "b": [4, 12, 18], "lb": [0, 0]}


def saved(tmp_path, arrays, **options):
    scipy.io.savemat(tmp_path / "m.mat", arrays, **options)
    return tmp_path / "m.mat"


@pytest.mark.parametrize("options", [{}, {"do_compression": True}, {"oned_as": "column"}])
@pytest.mark.parametrize("kind", [np.float64, np.float32, np.int16, scipy.sparse.csc_array])
def test_each_way_to_store_a_matrix(tmp_path, options, kind):
    arrays = {name: np.array(numbers, float) for name, numbers in MODEL.items()}
    path = saved(tmp_path, arrays | {"A": kind(arrays["A"])}, **options)
    assert solve(path)["objective"] == -36
    path.write_bytes(gzip.compress(path.read_bytes()))
    assert solve(path, "--exact")["objective"] == "-36"


def test_a_problem_structure_with_empty_parts(tmp_path):
    problem = {"f": [1, 2], "Aineq": [], "bineq": [], "Aeq": [[1, 1]], "beq": 5, "lb": [-np.inf, 1]}
    problem |= {"ub": [3, np.inf], "solver": "linprog", "options": {"Display": "off"}}
    assert solve(saved(tmp_path, {"problem": problem}))["columns"]["value"] == [3, 2]


def test_version_4_is_refused_with_the_remedy(tmp_path):
    assert "-v7" in refusal("solve", saved(tmp_path, MODEL, format="4"))


def test_without_lb_the_variables_are_free_as_in_linprog(tmp_path):
    assert solve(saved(tmp_path, {"f": 1, "A": -1, "b": 7}))["objective"] == -7


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"f": []}, "has no costs"),
        ({"b": [4, 12]}, "needs 3 entries"),
        ({"b": []}, "needs 'b' beside it"),
        ({"f": [], "c": [1, 2]}, "equations or limits"),
        ({"A": np.ones((3, 3))}, "has 3 columns"),
        ({"A": np.ones((3, 2)) * 1j}, "not a real matrix"),
        ({"lb": [0, np.nan]}, "NaN"),
        ({"UB": [1, 1]}, "may be part of the model"),
        ({"intcon": 1}, "--relax"),
    ],
)
def test_what_has_two_readings_or_none_is_refused(tmp_path, change, words):
    assert words in refusal("solve", saved(tmp_path, MODEL | change))


@pytest.mark.parametrize("is_compressed", [False, True])
def test_a_cut_file_is_no_smaller_model(tmp_path, is_compressed):
    whole = saved(tmp_path, MODEL, do_compression=is_compressed).read_bytes()
    for lost in (1, 9, 20, 35):
        (tmp_path / "m.mat").write_bytes(whole[:-lost])
        assert "cut off" in refusal("solve", tmp_path / "m.mat")


def test_an_empty_array_may_not_claim_millions_of_columns(tmp_path):
    whole = saved(tmp_path, {"f": np.ones(3), "Aeq": np.zeros((0, 3))}).read_bytes()
    assert solve(tmp_path / "m.mat")["status"] == "unbounded"
    wide = whole.replace(struct.pack("<4i", 5, 8, 0, 3), struct.pack("<4i", 5, 8, 0, 2**24))
    (tmp_path / "m.mat").write_bytes(wide)
    assert "damaged" in refusal("solve", tmp_path / "m.mat")


def test_an_array_past_memory_is_refused(tmp_path):
    whole = saved(tmp_path, {"f": np.zeros((2, 3))}).read_bytes()
    array = whole[128:].replace(struct.pack("<2i", 2, 3), struct.pack("<2i", 40_000, 40_000))
    packed = zlib.compress(array)
    (tmp_path / "m.mat").write_bytes(whole[:128] + struct.pack("<2i", 15, len(packed)) + packed)
    limit = lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))  # noqa: E731
    assert "memory" in refusal("solve", tmp_path / "m.mat", "--threads=1", preexec_fn=limit)
