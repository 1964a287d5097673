"""Solutions in the forms of Gurobi, CPLEX, SCIP, SoPlex and MIPLIB."""

import json
import re

import pytest
from cli import DATA, refusal, run

WORKSHOP = DATA / "workshop.mps"
SEEDS = DATA / "seeds" / "solution"
FORMS = {
    "gurobi.sol": "Gurobi",
    "gurobi.json": "Gurobi",
    "cplex.sol": "CPLEX",
    "scip.sol": "SCIP",
    "miplib.sol": "MIPLIB",
    "soplex.sol": "SoPlex",
}


def verdict(tmp_path, text, *flags, model=WORKSHOP, status=0):
    (tmp_path / "claim").write_text(text)
    done = run("verify", model, tmp_path / "claim", *flags, status=status)
    return done.stdout + done.stderr


@pytest.mark.parametrize(("name", "writer"), FORMS.items())
def test_the_optimum_passes_and_another_vertex_does_not(tmp_path, name, writer):
    text = (SEEDS / name).read_text()
    for saved in (text, "\ufeff" + text.replace("\n", "\r\n")):
        assert f"in the format of {writer}" in verdict(tmp_path, saved)
    worse = re.sub(r"\b6\b", "3", re.sub(r"(doors\D*(0\D*)?)2", r"\g<1>4", text)).replace(
        "36", "27"
    )
    assert "proved:     no" in verdict(tmp_path, worse, status=1)
    assert "another model" in verdict(tmp_path, text.replace("doors", "gates"), status=1)


@pytest.mark.parametrize("name", ["gurobi.json", "cplex.sol", "soplex.sol"])
def test_a_basis_or_fractions_prove_it_exactly(name):
    assert "yes, exactly" in run("verify", WORKSHOP, SEEDS / name, "--exact").stdout


@pytest.mark.parametrize(
    "text",
    [
        "=obj= 2\ny 1\n",
        "y 1\n",
        "objective value: 2\ny 1 (obj:2)\n",
        "Primal solution (name, value):\ny\t1\nAll other variables are zero (within 1.0e-16).\n",
        '{"SolutionInfo": {"Status": 2, "ObjVal": 2}, "Vars": [{"VarName": "y", "X": 1}]}',
    ],
)
def test_zeros_may_be_left_out(tmp_path, text):
    (tmp_path / "m.lp").write_text("min 3 x + 2 y\nst\n c: x + y >= 1\nend")
    assert "objective:  2" in verdict(tmp_path, text, model=tmp_path / "m.lp")


def test_rays_prove_infeasibility(tmp_path):
    (tmp_path / "m.lp").write_text("min x\nst\n a: x >= 2\n b: x <= 1\nend")
    rows = [{"ConstrName": "a", "FarkasDual": -1}, {"ConstrName": "b", "FarkasDual": 1}]
    for text in (
        json.dumps({"SolutionInfo": {"Status": 3}, "Constrs": rows}),
        "Dual ray (name, value):\na\t1\nb\t-1\nAll other entries are zero (within 1.0e-16).\n",
    ):
        assert "infeasible" in verdict(tmp_path, text, model=tmp_path / "m.lp")


def test_a_stopped_solver_claims_nothing(tmp_path):
    for name, old, new in [
        ("scip.sol", "optimal solution found", "time limit reached"),
        ("cplex.sol", 'StatusValue="1"', 'StatusValue="11"'),
        ("gurobi.json", '"Status": 2', '"Status": 9'),
    ]:
        text = (SEEDS / name).read_text().replace(old, new)
        assert "claim:      none" in verdict(tmp_path, text, status=1)


def test_a_broken_file_is_refused_with_its_place(tmp_path):
    cplex, soplex = ((SEEDS / name).read_text() for name in ("cplex.sol", "soplex.sol"))
    for text, words in [
        (cplex[:-40], "claim:11: is not valid XML"),
        (cplex.replace('value="6"', 'value="six"'), "claim:11: "),
        ('<!DOCTYPE a [<!ENTITY b "c">]><CPLEXSolution/>', "DOCTYPE"),
        (soplex[: soplex.index("All other")], "cut off"),
        (soplex * 2, "second solution"),
        ("=obj= 36\ndoors two\n", "claim:2: "),
    ]:
        (tmp_path / "claim").write_text(text)
        assert words in refusal("verify", WORKSHOP, tmp_path / "claim")
