import numpy as np
import pytest
from cli import refusal, run, solve

FAMILIES = ["random", "equality", "game", "pursuit", "quantile", "boxed", "filter", "cvar"]


@pytest.mark.parametrize("family", [*FAMILIES, "klee-minty", "planted"])
def test_every_format_holds_the_same_model(tmp_path, family):
    answers = []
    for name in ("model.mps", "model.mps.gz", "model.npz"):
        run("generate", family, "--scale", 0.1 if family in FAMILIES else 1, "-o", tmp_path / name)
        answers.append(solve(tmp_path / name))
    assert answers[0]["columns"] == answers[1]["columns"] == answers[2]["columns"]


def test_the_seed_decides_the_model():
    first, again, other = (
        run("generate", "game", "--size", 5, "--seed", seed).stdout for seed in (1, 1, 2)
    )
    assert first == again != other


def test_the_options_of_random(tmp_path):
    options = "--rows 200 --columns 100 --density 0.25 --entries 3 5 --costs -2 -1"
    options += " --row-senses E --sense max"
    run("generate", "random", *options.split(), "-o", tmp_path / "model.npz")
    model = np.load(tmp_path / "model.npz")
    assert model["A"].shape == (200, 100)
    assert set(model["A"].flat) == {0, 3, 4, 5} and set(model["c"]) == {-2, -1}
    assert np.mean(model["A"] != 0) == pytest.approx(0.25, abs=0.02)
    assert (model["row_lower"] == model["row_upper"]).all() and model["maximize"]


def test_the_planted_objective_is_the_optimum(tmp_path):
    log = run("generate", "planted", "--orders", 12, "-o", tmp_path / "model.mps").stderr
    assert solve(tmp_path / "model.mps")["objective"] == pytest.approx(
        float(log.splitlines()[0].split()[-1])
    )


def test_bad_requests():
    assert "klee-minty" in refusal("generate", "nonesuch")
    assert "range" in refusal("generate", "random", "--entries", 5, 3)
    assert "letters" in refusal("generate", "random", "--row-senses", "X")
