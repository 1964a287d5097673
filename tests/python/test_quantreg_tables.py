"""What goes into denselp.quantreg, and the tables and the plot that come out."""

import pickle
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp
from numpy.testing import assert_allclose

import denselp
from denselp import quantreg

RANDOM = np.random.default_rng(2)
DATA = pd.DataFrame(
    {"x": RANDOM.uniform(1, 2, 200), "kind": RANDOM.choice(["b", "c", "a"], 200)},
    index=[f"r{row}" for row in range(200)],
)
DATA["y"] = DATA.x + (DATA.kind == "c") + RANDOM.normal(size=200)
CODED = np.c_[DATA.x, DATA.kind == "b", DATA.kind == "c"]
Y = DATA.y.to_numpy()
WEIGHTS = RANDOM.uniform(1, 2, 200)
FITS = {
    "table": lambda data, *more, **asked: quantreg.fit(data, "y", *more, **asked),
    "formula": lambda data, *more, **asked: quantreg.fit_formula(
        "y ~ x + kind", data, *more, **asked
    ),
}
either_way = pytest.mark.parametrize("fit", FITS.values(), ids=FITS)


def with_cell(name, value):
    values = DATA[name].tolist()
    values[3] = value
    return DATA.assign(**{name: values})


def assert_same(one, other):
    assert_allclose(one.coefficients, other.coefficients)
    assert_allclose(one.standard_errors, other.standard_errors)


@either_way
def test_a_frame_is_fitted_as_its_dummies_are(fit):
    data = DATA.assign(w=WEIGHTS, firm=np.arange(200) // 2)
    found = fit(data, [0.3, 0.6], weights="w", clusters="firm")
    assert_same(found, quantreg.fit(CODED, Y, [0.3, 0.6], weights=WEIGHTS, clusters=data.firm))
    assert [name.replace("T.", "") for name in found.names] == [
        "Intercept",
        "x",
        "kind[b]",
        "kind[c]",
    ]
    predictions = pickle.loads(pickle.dumps(found)).predict(DATA[["kind", "x"]][:2])
    assert_allclose(predictions, Y[:2, None] - found.residuals[:2])


@pytest.mark.parametrize(
    "X", [CODED.tolist(), sp.csr_matrix(CODED), {"x": DATA.x, "kind": list(DATA.kind)}]
)
def test_other_tables_are_read_alike(X):
    found = quantreg.fit(X, list(Y), 0.3)
    assert_same(found, quantreg.fit(CODED, Y, 0.3))
    assert_allclose(found.predict(X), Y - found.residuals)


@either_way
def test_a_categorical_keeps_its_order_and_loses_its_unused_levels(fit):
    found = fit(DATA.assign(kind=pd.Categorical(DATA.kind, ["z", "c", "b", "a"])))
    assert [name[-2] for name in found.names[2:]] == ["b", "a"]


@either_way
def test_numbers_held_as_objects_are_numbers(fit):
    data = DATA.assign(x=(4 * DATA.x).astype(int))
    assert_same(fit(data.astype(object), 0.3), fit(data, 0.3))


def test_without_an_intercept_every_level_has_a_term():
    assert quantreg.fit(DATA, "y", intercept=False).names == ["x", "kind[a]", "kind[b]", "kind[c]"]


@either_way
@pytest.mark.parametrize("name", ["x", "kind", "y", "w"])
def test_a_missing_value_is_refused_or_dropped(fit, name):
    data = DATA.assign(w=WEIGHTS).convert_dtypes()
    data.loc["r3", name] = None
    with pytest.raises(ValueError, match=f"'{name}' is missing in row 'r3'"):
        fit(data, weights="w")
    found = fit(data, weights="w", missing="drop")
    assert_same(found, fit(data.drop("r3"), weights="w"))
    assert found.rows.tolist() == [0, 1, 2, *range(4, 200)]
    assert "a zero weight: 1\n" in found.summary()


def test_a_zero_weight_omits_its_row():
    weights = WEIGHTS * (np.arange(200) >= 50)
    kept = quantreg.fit(CODED[50:], Y[50:], weights=WEIGHTS[50:])
    assert_same(quantreg.fit(CODED, Y, weights=weights), kept)


def test_a_fit_is_unchanged_by_later_changes_of_its_data():
    X, y, weights = CODED.copy(), Y.copy(), WEIGHTS.copy()
    found = quantreg.fit(X, y, weights=weights)
    X[:], y[:], weights[:] = 1, 2, 3
    assert found.loss == quantreg.fit(CODED, Y, weights=WEIGHTS).loss


@either_way
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (with_cell("x", np.inf), "'x' is inf in row 'r3'"),
        (with_cell("y", -np.inf), "'y' is -inf in row 'r3'"),
        (with_cell("x", "n/a"), "'x' mixes text, such as 'n/a' in row 'r3'"),
        (DATA.assign(x=DATA.x.astype(str)), "'x' holds numbers as text"),
        (DATA.assign(kind=DATA.index), "'kind' has 200 levels in 200 rows"),
        (DATA.assign(kind="a"), "'kind' has only the level 'a'"),
        (DATA.assign(x=0), "'x' is zero in every row"),
        (DATA.assign(x=DATA.x * 1e200), "'x' has a mean size of 2e"),
        (DATA.assign(x=0.1 + (DATA.kind == "c")), r"c\]' is collinear with 'Intercept', 'x':"),
        (DATA[:0], "no row is complete"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_bad_data_are_refused_with_their_place(fit, data, message):
    with pytest.raises(ValueError, match=message):
        fit(data)


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"quantiles": 50}, "strictly between 0 and 1"),
        ({"quantiles": [0.5, np.nan]}, "strictly between 0 and 1"),
        ({"quantiles": [0.5, 0.5]}, "must differ"),
        ({"se": "boot"}, "se must be one of"),
        ({"se": "cluster"}, "needs clusters"),
        ({"se": "nid", "clusters": DATA.kind}, "ignores clusters"),
        ({"clusters": np.ones(200)}, "more than one cluster"),
        ({"clusters": ["a", np.nan] * 100}, "'clusters' is missing in row 1 "),
        ({"draws": 1}, "draws must be"),
        ({"missing": "omit"}, "missing must be"),
        ({"intercept": "no"}, "intercept must be"),
        ({"weights": 1 - 2 * (np.arange(200) == 7)}, "negative in row 7"),
        ({"weights": "w"}, "no column of that name"),
        ({"y": Y[1:]}, "'y' has 199 rows, but 'x1' has 200"),
        ({"y": DATA.kind}, "'kind' needs real numbers, but row 'r0'"),
        ({"y": Y + 1j}, "needs real numbers"),
        ({"X": CODED[:4], "y": Y[:4]}, "4 coefficients need more than 4 samples"),
        ({"X": np.ma.masked_equal(CODED, CODED[5, 0])}, "'x1' is missing in row 5"),
        ({"X": DATA[["x"]], "y": DATA.y[::-1]}, "different indexes"),
        ({"X": DATA, "y": DATA.y}, "'y' is also a column of X"),
        ({"X": {"Intercept": DATA.x}}, "more than one term is named 'Intercept'"),
        ({"X": {"day": pd.date_range("2020", periods=200)}}, "'day' needs real numbers"),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_bad_arguments_are_refused(asked, message):
    with pytest.raises(ValueError, match=message):
        quantreg.fit(**{"X": CODED, "y": Y} | asked)


@either_way
def test_new_data_must_be_complete_and_of_known_levels(fit):
    with pytest.raises(ValueError, match="has not seen"):
        fit(DATA).predict(with_cell("kind", "z"))
    with pytest.raises(ValueError, match="'kind' is missing in row 'r3'"):
        fit(DATA).predict(with_cell("kind", None))


def test_a_formula_is_evaluated_on_the_rows_that_are_kept():
    data = with_cell("y", np.nan)
    found = quantreg.fit_formula("exp(y) ~ center(x) + I(x**2)", data, missing="drop")
    x = data.x.drop("r3")
    assert_same(found, quantreg.fit(np.c_[x - x.mean(), x**2], np.exp(data.y.dropna())))
    assert_allclose(found.predict({"x": [2]}), found.coefficients @ [1, 2 - x.mean(), 4])


@pytest.mark.parametrize(
    ("formula", "data", "message"),
    [
        ("y ~ log(x)", with_cell("x", -1), r"'log\(x\)' is nan in row 'r3'"),
        ("y ~ I(x.abs() > 1.5)", with_cell("x", np.nan), "'x' is missing in row 'r3'"),
        ("x + y", DATA, "must be 'y ~ terms'"),
        ("kind ~ x", DATA, "one numeric y"),
    ],
)
def test_a_bad_formula_is_refused(formula, data, message):
    with pytest.raises(ValueError, match=message):
        quantreg.fit_formula(formula, data)


def test_the_tables_hold_the_results():
    fit = quantreg.fit(DATA, "y", [0.25, 0.5])
    row = [fit.coefficients, fit.standard_errors, fit.t_values, fit.p_values]
    row = [values[1, 2] for values in row] + list(fit.intervals(0.9)[1, 2])
    assert_allclose(fit.to_frame(0.9).loc[0.5, "kind[b]"], row)
    printed = [line.split() for line in fit.summary(0.9).splitlines() if "kind[b]" in line]
    assert_allclose(np.array(printed[1][1:], float), row, atol=0.005)
    for paper in (fit.to_latex().replace("$-$", "-"), fit.to_html().replace("\N{MINUS SIGN}", "-")):
        assert f"{row[0]:.3f}" in paper and f"({row[1]:.3f})" in paper


def test_a_fit_without_standard_errors_has_only_its_coefficients():
    fit = quantreg.fit(DATA, "y", se=None)
    assert list(fit.to_frame()) == ["coefficient"] and "(" not in fit.to_latex()
    with pytest.raises(ValueError, match="se=None has no standard errors"):
        fit.intervals()


def test_names_stay_text():
    name = "[a]_$^$ & <b>100%\\x\n\x1b"
    fit = quantreg.fit({name: DATA.x}, DATA.y.rename(name + "y"))
    shown = "[a]_$^$ & <b>100%\\x\\n\\x1b"
    assert fit.names[1] == name and f"\n{shown}  " in str(fit) and "\x1b" not in str(fit)
    assert shown in [cell.text for cell in ElementTree.fromstring(fit.to_html()).iter("th")]
    escaped = r"{[a]\_\$\textasciicircum \$ \& \textless{}b\textgreater{}100\%\textbackslash x"
    assert escaped in fit.to_latex()


def test_the_plot_shows_each_term_in_the_order_of_the_quantiles(tmp_path):
    import matplotlib.pyplot as plt

    fit = quantreg.fit(DATA.rename(columns={"x": r"$\no$"}), "y", [0.7, 0.3, 0.5])
    figure = fit.plot(fit.names[1:3], level=0.9)
    figure.savefig(tmp_path / "plot.png", dpi=30)
    assert [axes.get_title() for axes in figure.axes] == [r"$\no$", "kind[b]"]
    line = figure.axes[0].lines[0].get_xydata()
    assert_allclose(line, np.c_[fit.quantiles, fit.coefficients[:, 1]][[1, 2, 0]])
    band = figure.axes[0].collections[0].get_paths()[0].vertices[:, 1]
    assert set(band) == set(fit.intervals(0.9)[:, 1].ravel())
    plt.close(figure)


def test_arrays_need_only_scipy():
    source = (
        f"import sys; sys.path.insert(0, {str(Path(denselp.__file__).parents[1])!r})\n"
        "sys.modules.update(dict.fromkeys(['pandas', 'matplotlib', 'sklearn', 'formulaic']))\n"
        "from denselp import quantreg\n"
        "print(quantreg.fit(range(99), [k * k % 17 + k / 3 for k in range(99)]))"
    )
    done = subprocess.run([sys.executable, "-B", "-c", source], capture_output=True, text=True)
    assert "Intercept" in done.stdout, done.stderr
