import io
import zipfile

import numpy as np
import pytest
from cli import refusal, run, solve

A = np.array([[1, 0], [0, 2], [3, 2]])
WORKSHOP = {"A": A, "c": [-3, -5], "row_lower": -np.inf, "row_upper": [4, 12, 18]}


@pytest.fixture
def save(tmp_path):
    def write(arrays, saver=np.savez):
        saver(tmp_path / "model.npz", **{k: v for k, v in arrays.items() if v is not None})
        return tmp_path / "model.npz"

    return write


@pytest.mark.parametrize(
    "dtype",
    ["f2", "f4", "f8", "g", ">f8", ">f4", "i1", "i2", "i4", "i8", ">i4", "u1", "u2", "u4", "u8"],
)
@pytest.mark.parametrize("order", "CF")
def test_any_real_dtype_in_either_order(save, dtype, order):
    assert solve(save({**WORKSHOP, "A": A.astype(dtype, order=order)}))["objective"] == -36


def test_booleans_and_the_optional_arrays(save):
    more = {"A": A > 0, "c": [[3], [5]], "col_upper": [9, 10], "offset": 0.5, "maximize": True}
    assert solve(save({**WORKSHOP, **more}))["objective"] == 62.5


@pytest.mark.parametrize("saver", [np.savez, np.savez_compressed])
@pytest.mark.parametrize("order", "CF")
def test_a_matrix_of_many_blocks(save, saver, order):
    random = np.random.default_rng(1)
    a, x = random.normal(size=(1201, 517)), random.normal(size=517)
    fixed = {"c": x, "row_lower": -np.inf, "row_upper": np.inf, "col_lower": x, "col_upper": x}
    answer = solve(save({"A": np.array(a, order=order), **fixed}, saver))
    assert answer["rows"]["activity"] == pytest.approx(a @ x)


@pytest.mark.parametrize(
    "bounds, objective",
    [
        (None, -36),
        ((0, 5.5), -34.5),
        ([(3, np.nan), (np.nan, 9)], -31.5),
        (np.asfortranarray([(3, np.inf), (0, 9)]), -31.5),
    ],
)
def test_the_form_of_scipy(save, bounds, objective):
    arrays = {"c": [-3, -5], "A_ub": A[:2], "b_ub": [4, 12], "A_eq": A[2:], "b_eq": [18]}
    assert solve(save({**arrays, "bounds": bounds}))["objective"] == pytest.approx(objective)


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"c": None}, "no array 'c'"),
        ({"row_upper": None}, "'row_upper' is missing"),
        ({"row_upper": [4, 12]}, "'row_upper' has the shape (2,)"),
        ({"A": A.T}, "'A' has the shape (2, 3)"),
        ({"A": A * 1j}, "not a real number"),
        ({"A": np.where(A == 3, np.nan, A)}, "nan in row r2, column x0"),
        ({"c": [1, np.nan]}, "'c' has NaN at index 1"),
        ({"bounds": np.array([(0, None)] * 2)}, "pickled"),
        ({"A_eq": A}, "mixes"),
        ({"integrality": [1, 0]}, "--relax"),
    ],
)
def test_faults_name_the_array(save, change, cause):
    message = refusal("solve", save({**WORKSHOP, **change}))
    assert "model.npz" in message and cause in message


def test_an_unknown_array_gets_a_warning(save):
    assert "'col_uper'" in run("solve", save({**WORKSHOP, "col_uper": 1})).stderr


def test_damaged_archives(save):
    path = save({**WORKSHOP, "A": A * 1.0})
    whole = path.read_bytes()
    path.write_bytes(whole[: len(whole) // 2])
    assert "cut off" in refusal("solve", path)
    path.write_bytes(whole.replace(np.float64(3).tobytes(), np.float64(4).tobytes(), 1))
    assert "damaged" in refusal("solve", path)


def test_a_header_that_claims_terabytes(save):
    path, header = save({**WORKSHOP, "A": None}), io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": "<f8", "fortran_order": False, "shape": (10**12, 2)}
    )
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("A.npy", header.getvalue())
    assert "needs 16000000000000 bytes" in refusal("solve", path)
