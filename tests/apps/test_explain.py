import json

from cli import DATA, run, solve

WORKSHOP = DATA / "workshop.mps"


def explain(*arguments, **options):
    return json.loads(run("explain", *arguments, "-o", "-", **options).stdout)


def test_an_optimum_as_in_format_1():
    stored = json.loads((DATA / "explanation-format-1.json").read_text())
    assert explain(WORKSHOP) == stored
    assert stored["columns"]["cost_upper"] == [7.5, None] and stored["unique"]
    assert "The optimum is unique" in run("explain", WORKSHOP).stdout


def test_another_optimum_is_given():
    answer = explain("-", input="max x + y\nst\n x + y <= 2\nend")
    assert answer["unique"] is False
    assert sorted([answer["columns"]["value"], answer["columns"]["other_optimum"]]) == [
        [0, 2],
        [2, 0],
    ]


def test_an_infeasible_subset_by_name(tmp_path):
    text = "min x\nst\n a: x + y >= 5\n b: z + y <= 9\n c: x <= 1\nbounds\n y <= 2\nend"
    subset = explain("-", "--write-subset", tmp_path / "s.lp", input=text)["subset"]
    members = [(m["kind"], m["name"], m["side"]) for m in subset["members"]]
    assert members == [("row", "a", "lower"), ("row", "c", "upper"), ("column", "y", "upper")]
    assert subset["proved"] and solve(tmp_path / "s.lp")["status"] == "infeasible"
    crossed = explain("-", input="min x\nst\nbounds\n 2 <= x <= 1\nend")["subset"]["members"]
    assert [m["bound"] for m in crossed] == [2, 1]


def test_a_ray_by_name():
    lines = run("explain", "-", input="min x - w\nst\n x >= 1\nend").stdout.splitlines()
    assert lines[-1].split() == ["w", "0", "1"]


def test_perturbation():
    levels = explain(WORKSHOP, "--perturb", "rhs", "--trials", 3)["perturbation"]["levels"]
    moves = [level["mean_point_move"] for level in levels]
    assert len(moves) == 6 and moves == sorted(moves) and moves[0] > 0
