"""Solutions in the forms of Gurobi, CPLEX, SCIP, SoPlex and MIPLIB."""

import csv
import json
import re

import numpy as np
import pytest
from cli import DATA, ROOT, refusal, run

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


MODELS = {
    "infeasible": "min x\nst\n a: x >= 2\n b: x <= 1\nend",
    "unbounded": "min - x - y\nst\n a: x - y >= 2\n b: x - 2 y <= 3\nend",
    "feasible and has an optimum": "min x\nst\n a: x >= 2\n b: x <= 3\nend",
}
TABLE = (
    "Columns\n Index Status Lower Upper Primal Dual Name\n 0   0 inf   x\nRows\n\nModel status: "
)
REPORT = "Problem: m\nRows: 3\nColumns: 1\nStatus: {}\nObjective:  obj = 0 (MINimum)\n"
BARE_CLAIMS = {
    "infeasible": [
        "=infeas=\n",
        "solution status: infeasible\nno solution available\n",
        "Model status\nInfeasible\n\n# Primal solution values\nNone\n",
        TABLE + "Infeasible\n\nObjective value: 0\n",
        "c Status:     INFEASIBLE (FINAL)\ns bas 3 1 u u 0\n",
        REPORT.format("INFEASIBLE (FINAL)"),
        "SoPlex status       : problem is solved [infeasible]\n",
        '{"SolutionInfo": {"Status": 3}}',
        '{"status": "infeasible"}',
    ],
    "unbounded": [
        "Unbounded - objective value 0\n 0 x 0 -1\n",
        TABLE + "Unbounded\n",
        REPORT.format("UNBOUNDED"),
        '{"SolutionInfo": {"Status": 5}}',
        '{"status": "unbounded"}',
    ],
}


@pytest.mark.parametrize("flags", [[], ["--exact"]])
@pytest.mark.parametrize("truth", MODELS)
@pytest.mark.parametrize("claim", BARE_CLAIMS)
def test_a_claim_without_a_ray_is_decided(tmp_path, claim, truth, flags):
    model = tmp_path / "m.lp"
    model.write_text(MODELS[truth])
    words = "denselp found the proof" if claim == truth else f"no: the model is {truth}"
    for text in BARE_CLAIMS[claim]:
        assert words in verdict(tmp_path, text, *flags, model=model, status=int(claim != truth))


def soplex_list(heading, within="", **entries):
    lines = "".join(f"{name}\t{value}\n" for name, value in entries.items())
    return f"{heading} (name, value):\n{lines}All other entries are zero{within}.\n"


@pytest.mark.parametrize("flags", [[], ["--exact"]])
def test_soplexs_rational_rays(tmp_path, flags):
    model = tmp_path / "m.lp"
    for sense, right in (("min", 1), ("max", -1)):
        model.write_text(MODELS["infeasible"].replace("min", sense))
        for sign in (1, -1):
            ray = soplex_list("Dual ray", a=f"{sign}/2", b=f"{-sign}/2")
            verdict(tmp_path, ray, *flags, model=model, status=int(sign != right))
    model.write_text(MODELS["unbounded"])
    ray, point = soplex_list("Primal ray", y="1/3", x="2/3"), soplex_list("Primal solution", x=2)
    assert "found the proof" not in verdict(tmp_path, ray + point, *flags, model=model)
    assert "found the proof" in verdict(tmp_path, ray, *flags, model=model)
    wrong_ray, wrong_point = ray.replace("1/3", "1/9"), point.replace("2", "1")
    for text in (wrong_ray, wrong_ray + point, ray + wrong_point):
        verdict(tmp_path, text, *flags, model=model, status=1)
    assert "second solution" in verdict(tmp_path, ray + point + point, model=model, status=2)


def test_unnamed_rows_are_found_by_their_numbers(tmp_path):
    model = tmp_path / "m.lp"
    model.write_text("min 2 x + y\nst\n x <= 9\n x >= 1\n low: y >= 3\nend")
    point = soplex_list("Primal solution", x=1, y=3)
    verdict(tmp_path, point + soplex_list("Dual solution", C2=2, low=1), model=model)
    verdict(tmp_path, point + soplex_list("Dual solution", C1=2, low=1), model=model, status=1)
    labelled = point + soplex_list("Dual solution", C2=2, C3=1)
    assert "another model" in verdict(tmp_path, labelled, model=model, status=1)


@pytest.mark.parametrize("name", ["C{}", "x[{}]"])
@pytest.mark.parametrize("file", ["m.npz", "m.csv"])
def test_gurobis_nonzeros_for_a_model_without_names(tmp_path, file, name):
    np.savez(tmp_path / "m.npz", c=[3, 2, 4], A_ub=[[-1, -1, -1]], b_ub=[-1])
    (tmp_path / "m.csv").write_text("min,3,2,4,,\nneed,1,1,1,>=,1\n")
    for column, words in enumerate(
        ["the optimum is 2", "yes", "the optimum is 2", "another model"]
    ):
        values = [{"VarName": name.format(column), "X": 1}]
        text = json.dumps({"SolutionInfo": {"Status": 2, "ObjVal": 2}, "Vars": values})
        assert words in verdict(tmp_path, text, model=tmp_path / file, status=int(column != 1))


@pytest.mark.parametrize("place", range(4))
def test_the_objective_may_stand_anywhere_among_glpks_rows(tmp_path, place):
    model = tmp_path / "m.lp"
    model.write_text("min x + 2 y\nst\n x >= 0\n x + y <= 5\n y >= 0\nbounds\nx free\ny free\nend")
    rows = ["l 0 1", "b 0 0", "l 0 2"]  # every activity equals the objective
    rows.insert(place, "b 0 0")
    lines = "".join(f"i {number} {row}\n" for number, row in enumerate(rows, 1))
    text = f"s bas 4 2 f f 0\n{lines}j 1 b 0 0\nj 2 b 0 0\ne o f\n"
    assert "yes" in verdict(tmp_path, text, model=model)
    assert "yes, exactly" in verdict(tmp_path, text, "--exact", model=model)


@pytest.mark.parametrize(
    "text", ["objective value: 2\n#y 1 \t(obj:2)\n", "# Objective value = 2\n# runs 3\nx 0\n#y 1\n"]
)
def test_a_name_may_begin_as_a_comment_does(tmp_path, text):
    (tmp_path / "m.lp").write_text("min 3 x + 2 #y\nst\n c: x + #y >= 1\nend")
    assert "yes" in verdict(tmp_path, text, model=tmp_path / "m.lp")


def shared_claims():
    table = ROOT.parent / "shared" / "claims" / "expected.tsv"
    for row in csv.DictReader(
        table.read_text().splitlines() if table.exists() else [], delimiter="\t"
    ):
        files = table.parent / row["model"], table.parent / row["claim"]
        yield pytest.param(*files, int(row["exit"]), id=f"{row['model']}-{row['claim']}")


@pytest.mark.parametrize(("model", "claim", "status"), list(shared_claims()))
def test_what_highs_soplex_and_scip_wrote(model, claim, status):
    assert ("yes" if status == 0 else "no: ") in run("verify", model, claim, status=status).stdout
