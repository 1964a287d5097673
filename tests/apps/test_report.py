"""The pages of --report, which are well-formed enough to be read as XML."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from cli import DATA, refusal, run

MODEL = DATA / "workshop.mps"


def page(tmp_path, *arguments, **options):
    run(*arguments, "--report", tmp_path / "page.html", **options)
    text = (tmp_path / "page.html").read_text()
    assert not re.search(r"<script|https?:|src=|href=|[\"=,]-?(nan|inf)\b", text)
    return ElementTree.fromstring(text)


def figures(root):
    return {figure.findtext(".//h2"): figure for figure in root.iter("figure")}


@pytest.mark.parametrize("method", ["tableau", "exterior", "ellipsoid", "barrier", "q-simplex"])
def test_a_solve_of_two_columns_shows_its_way(tmp_path, method):
    shown = figures(page(tmp_path, "solve", MODEL, "--method", method, "--no-presolve"))
    assert {"The plane", "Time by phase", "Residuals"} <= set(shown)
    region, *ellipses = shown["The plane"].iter("polygon")
    assert len(region.get("points").split()) == 5
    assert bool(ellipses) == (method == "ellipsoid")
    assert len(list(shown["The plane"].iter("circle"))) >= 4


@pytest.mark.parametrize("method", ["auto", "tableau", "ellipsoid"])
@pytest.mark.parametrize(
    "rows, status",
    [("x + y >= 1", "unbounded"), ("x + y <= -1", "infeasible"), ("x + 2 y = 2", "optimal")],
)
def test_every_status_has_a_picture(tmp_path, rows, status, method):
    root = page(tmp_path, "solve", "-", "--method", method, input=f"max x + y\nst\n {rows}\nend\n")
    assert root.findtext(".//dd") == status
    assert "The plane" in figures(root)


@pytest.fixture
def disc(tmp_path):
    """Each of its rows is an edge."""
    angles = np.linspace(0, 2 * np.pi, 50_000, endpoint=False)
    rows = np.column_stack([np.cos(angles), np.sin(angles)])
    arrays = {"c": [1, 2], "A_ub": rows, "b_ub": np.ones(len(rows)), "bounds": [[-9, 9], [-9, 9]]}
    np.savez(tmp_path / "disc.npz", **arrays)
    return tmp_path / "disc.npz"


def test_a_region_of_many_edges_is_drawn_true_with_few(tmp_path, disc):
    region = next(figures(page(tmp_path, "solve", disc))["The plane"].iter("polygon"))
    corners = np.array([point.split(",") for point in region.get("points").split()], dtype=float)
    radii = np.hypot(*(corners - (corners.max(axis=0) + corners.min(axis=0)) / 2).T)
    assert 64 < len(corners) < 500 and radii.max() - radii.min() < 0.5  # in pixels


def test_a_larger_solve_shows_its_convergence(tmp_path):
    run("generate", "game", "--size", 40, "-o", tmp_path / "game.npz")
    for method in ["dual", "barrier", "revised"]:
        shown = figures(page(tmp_path, "solve", tmp_path / "game.npz", "--method", method))
        assert len(list(shown["Convergence"].iter("polyline"))) >= 2


def test_names_stay_text(tmp_path):
    name = "<b>&\"'x"
    model = tmp_path / "<i>.mps"
    model.write_text(f"ROWS\n N c\n L {name}\nCOLUMNS\n {name} {name} 1\n y c 1\nENDATA\n")
    root = page(tmp_path, "explain", model)
    assert root.findtext(".//h1") == "<i>.mps"
    assert name in [cell.text for cell in root.iter("td")]
    assert name in [label.text for label in root.iter("text")]
    assert root.find(".//b") is None


def test_explain_and_study_draw_their_curves(tmp_path):
    shown = figures(page(tmp_path, "explain", MODEL, "--perturb", "rhs"))
    assert len(list(shown["How far the optimum moves"].iter("polyline"))) == 4
    shown = figures(page(tmp_path, "study", "random", "--sizes=10,20", "--method=revised,dual"))
    assert len(list(shown["Iterations"].iter("circle"))) == 4


def test_a_report_never_overwrites_the_model():
    assert "is an input" in refusal("solve", MODEL, "--report", MODEL)


def test_stages_that_count_different_steps_are_drawn_against_time(tmp_path):
    run("generate", "game", "--size", 60, "-o", tmp_path / "game.npz")
    for method, axes in [("barrier", {"seconds", "milliseconds"}), ("dual", {"iteration"})]:
        shown = figures(page(tmp_path, "solve", tmp_path / "game.npz", "--method", method))
        assert axes & {label.text for label in shown["Convergence"].iter("text")}


def test_an_unbounded_region_is_open_and_each_line_shows_its_side(tmp_path):
    root = page(tmp_path, "solve", "-", input="min x + 2 y\nst\n x + y >= 1\nend\n")
    plane = figures(root)["The plane"]
    paths = [(path.get("class"), path.get("d")) for path in plane.iter("path")]
    assert [d.count("M") for style, d in paths if style == "line s0"] == [3]
    shafts = [re.search(r"l(\S+) (\S+?)m", d) for style, d in paths if style == "thin s7"]
    pointing = [np.sign([float(shaft[1]), -float(shaft[2])]).tolist() for shaft in shafts]
    assert pointing == [[1, 0], [0, 1], [1, 1]]
    assert "goes on beyond the frame" in plane.findtext(".//p")
