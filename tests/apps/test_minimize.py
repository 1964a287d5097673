"""`denselp minimize` as a user runs it."""

import json
import math
import xml.etree.ElementTree as xml

import pytest
from cli import DATA, run

ROSENBROCK = ("100*(y-x^2)^2+(1-x)^2", "--start", "x=-1.2,y=1")


def minimize(*arguments, status=0):
    return json.loads(run("minimize", *arguments, "-o", "-", status=status).stdout)


def test_the_answer_keeps_the_keys_of_format_1():
    stored = json.loads((DATA / "minimization-format-1.json").read_text())
    found = minimize(*ROSENBROCK, "--method", "bfgs", "--subject-to", "x+y<=1")
    assert found.keys() >= stored.keys() and found["status"] == "local_minimum"
    assert found["point"] == pytest.approx({"x": 0.6187956, "y": 0.3812044}, abs=1e-5)
    assert found["multipliers"] == pytest.approx(stored["multipliers"], abs=1e-4)
    assert max(found["residuals"].values()) <= 1e-6 and found["evaluations"]["gradients"] > 0


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("-x^2", -9),
        ("2^x^2", 512),
        ("2**-x", 0.125),
        ("x-1-1", 1),
        ("x/3/2", 0.5),
        ("x² − 2·x", 3),
        ("-h*x", -6),
        ("max(1, x, 2)\u00a0+ ln(e)", 4),
        ("sin(pi*x/18)", 0.5),
        (".5e1*x", 15),
        ("pow(x, 2)", 9),
    ],
)
def test_formulas_read_as_people_write_them(formula, value):
    found = minimize(formula, "--start", "x=3, h=4/2", "--iteration-limit", 0, status=3)
    assert found["objective"] == pytest.approx(value)


@pytest.mark.parametrize(
    ("formula", "column", "cause"),
    [
        ("x^2+*y", 5, "expected a number"),
        ("2x", 2, "write *"),
        ("θ+(x", 3, "never closed"),
        ("x)", 2, "or the end"),
        ("x+z", 3, "no value in --start"),
        ("sine(x)", 1, "no function"),
        ("x+$", 3, "no meaning"),
        ("", 1, "the end"),
        ("x+1e999", 3, "range"),
        ("min(x)", 6, "second argument"),
        ("(" * 300 + "x", 201, "too deeply"),
    ],
)
def test_a_bad_formula_is_pointed_at(formula, column, cause):
    lines = run("minimize", formula, "--start", "x=1,y=1,θ=0", status=2).stderr.splitlines()
    assert f"column {column}:" in lines[0] and cause in lines[0]
    assert (lines[1] + " ")[lines[2].index("^")] == (formula + " ")[column - 1]


def test_chains_and_lists_of_constraints_get_a_multiplier_each():
    found = minimize("(x-3)^2+y^2", "--subject-to", "0<=x<=1, y>=2", "--subject-to", "-x-y<=9")
    assert found["constraints"] == ["0<=x", "x<=1", "y>=2", "-x-y<=9"]
    assert found["multipliers"] == pytest.approx([0, 4, 4, 0], abs=1e-6)


@pytest.mark.parametrize(
    ("arguments", "ending", "status"),
    [
        (("log(x)", "--start", "x=-1"), "not_a_number", 1),
        (("x",), "diverged", 1),
        (("x^3", "--method", "newton"), "not_a_minimum", 1),
        (("x", "--subject-to", "x>=1", "--penalty", "inverse"), "infeasible_start", 1),
        ((*ROSENBROCK, "--time-limit", 0), "time_limit", 3),
    ],
)
def test_what_is_no_minimum_has_its_own_status(arguments, ending, status):
    assert minimize(*arguments, status=status)["status"] == ending


def test_a_trace_shows_each_interval():
    lines = run(
        "minimize", "(x-1)^2", "--interval", "-1,3", "--method", "halving", "--trace"
    ).stdout.splitlines()
    assert lines[1].split() == ["step", "x", "objective", "from", "to", "error", "evaluations"]
    assert lines[3].split()[:5] == ["1", "1", "0", "0", "2"]


@pytest.mark.parametrize(
    ("arguments", "methods", "least", "figure"),
    [
        (("exp(x)-2*x",), 9, 2 - 2 * math.log(2), "The curve"),
        (ROSENBROCK, 10, 0, "Contours and path"),
        (("x+y", "--subject-to", "x^2+y^2<=2"), 8, -2, "Contours and path"),
    ],
)
def test_all_methods_are_compared_and_drawn(tmp_path, arguments, methods, least, figure):
    found = minimize(*arguments, "--method", "all", "--report", tmp_path / "all.html")
    assert [one["objective"] for one in found["methods"]] == pytest.approx(
        [least] * methods, abs=1e-5
    )
    titles = [title.text for title in xml.parse(tmp_path / "all.html").iter("h2")]
    assert figure in titles and "Evaluations against accuracy" in titles
