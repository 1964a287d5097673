"""denselp.quantreg's estimates, against R's printed figures, HiGHS and simulations."""

import itertools

import numpy as np
import pytest
from cli import LONG
from numpy.testing import assert_allclose
from scipy import optimize, stats

from denselp import quantreg
from denselp.quantreg import InferenceWarning, _bootstrap

pytestmark = pytest.mark.filterwarnings("error::denselp.quantreg.InferenceWarning")
quiet = pytest.mark.filterwarnings("ignore::denselp.quantreg.InferenceWarning")
METHODS = ["nid", "ker", "iid", "pairs", "exponential"]

RANDOM = np.random.RandomState(7)  # whose stream never changes
X = RANDOM.uniform(0, 2, (150, 2))
Y = X @ [1, -1] + (1 + X[:, 0]) * RANDOM.normal(size=150)
WEIGHTS = RANDOM.uniform(0.5, 2, 150)
DESIGN = np.c_[np.ones(150), X]
CLUSTERS = RANDOM.permutation(150) // 3

# What quantreg 5.94 printed for rq(Y ~ X, 0.3), without and with the weights.
# The losses are weighted sums over its residuals, since its `rho` leaves the weights out.
PRINTED = [
    {
        "weights": None,
        "coefficients": [-0.16018055, 0.117423501, -1.16486074],
        "loss, R1": [105.944506, 0.0703211813],
        "nid": [0.47330183, 0.387655874, 0.380250516],
        "ker": [0.589898677, 0.440163656, 0.410493669],
        "iid": [0.526275324, 0.327719206, 0.341821383],
        "p": [0.73552045, 0.762389308, 0.0026035929],
    },
    {
        "weights": WEIGHTS,
        "coefficients": [-0.244946608, 0.206134676, -1.19534532],
        "loss, R1": [121.534076, 0.091302113],
        "nid": [0.534884792, 0.374246289, 0.36766313],
        "ker": [0.54159011, 0.391445554, 0.370927636],
        "iid": [0.464268345, 0.290595097, 0.301119633],
        "p": [0.647669777, 0.582607231, 0.00142506373],
    },
]


def by_highs(design, y, q, weights=1.0):
    bounds = np.outer(weights * np.ones(len(y)), [q - 1, q])
    zeros = np.zeros(design.shape[1])
    found = optimize.linprog(
        -y, A_eq=design.T, b_eq=zeros, bounds=bounds, options={"time_limit": 9}
    )
    return -found.eqlin.marginals


def factors_of(fit, seed):
    draws = fit.draws.shape[-2]
    return np.vstack(list(_bootstrap.batches_of_factors(fit._sample, fit.se, draws, seed)))


@pytest.mark.parametrize("printed", PRINTED, ids=["plain", "weighted"])
def test_the_figures_are_those_of_r(printed):
    for se in ("iid", "ker", "nid"):
        fit = quantreg.fit(X, Y, 0.3, weights=printed["weights"], se=se)
        assert_allclose(fit.coefficients, printed["coefficients"], 1e-7)
        assert_allclose(fit.standard_errors, printed[se], 1e-6)
        assert_allclose(np.sqrt(fit.covariance.diagonal()), printed[se], 1e-6)
    assert_allclose(fit.p_values, printed["p"], 1e-5)
    assert_allclose([fit.loss, fit.pseudo_r1], printed["loss, R1"], 1e-7)
    ends = stats.t.interval(0.9, 147, printed["coefficients"], printed["nid"])
    assert_allclose(fit.intervals(0.9).T, ends, 1e-5)
    assert fit.grade in ("enclosed", "exact") and fit.is_unique and fit.notes == []


def test_the_bandwidth_is_halved_in_a_tail_as_in_r():
    with pytest.warns(InferenceWarning, match="At 0.02, .* are unreliable"):
        fit = quantreg.fit(X, Y, 0.02, se="ker")
    assert_allclose(fit.standard_errors, [0.677115059, 0.423297055, 0.44939158], 1e-6)


def test_equal_slopes_are_tested_as_by_anova_in_r():
    test = quantreg.fit(X, Y, [0.5, 0.25, 0.75]).test_equal_slopes()
    assert test[:3] == (pytest.approx(2.14740515, 1e-6), 4, 147)
    assert test.p_value == pytest.approx(stats.f.sf(2.14740515, 4, 147), 1e-5)


@pytest.mark.parametrize("weights", [np.ones(150), WEIGHTS], ids=["plain", "weighted"])
def test_the_clustered_sandwich_follows_its_formula(weights):
    q, z = 0.4, stats.norm.ppf(0.4)
    residuals = (Y - DESIGN @ by_highs(DESIGN, Y, q, weights)).round(10)
    h = (1.959964**2 * 1.5 * stats.norm.pdf(z) ** 2 / (2 * z**2 + 1) / 150) ** (1 / 3)
    c = stats.median_abs_deviation(residuals) * np.diff(stats.norm.ppf([q - h, q + h]))
    bread = np.linalg.inv(DESIGN.T * weights * (abs(residuals) <= c) @ DESIGN / (2 * c))
    meat = 0
    for i, j in itertools.product(range(150), repeat=2):
        if CLUSTERS[i] == CLUSTERS[j]:
            scores = [weights[k] * (q - (residuals[k] < 0)) * DESIGN[k] for k in (i, j)]
            meat += np.outer(*scores)
    fit = quantreg.fit(X, Y, q, weights=weights, clusters=[f"firm {c}" for c in CLUSTERS])
    assert_allclose(fit.covariance, bread @ meat @ bread, 1e-6)
    assert (fit.se, fit.degrees_of_freedom) == ("cluster", 49)


@pytest.mark.parametrize("se", ["pairs", "exponential"])
@pytest.mark.parametrize("clusters", [None, CLUSTERS], ids=["samples", "clusters"])
def test_each_draw_is_the_fit_of_its_weights_at_every_quantile(se, clusters):
    fit = quantreg.fit(
        X, Y, [0.3, 0.6], weights=WEIGHTS, clusters=clusters, se=se, draws=12, seed=5
    )
    factors = factors_of(fit, 5)
    units = factors
    if clusters is not None:
        units = factors[:, np.unique(clusters, return_index=True)[1]]
        assert (factors == units[:, clusters]).all()
    assert se != "pairs" or (units.sum(axis=1) == units.shape[1]).all()
    assert abs(units.mean() - 1) < 0.15 and abs(units.var() - 1) < 0.3

    draws = np.array([[by_highs(DESIGN, Y, q, WEIGHTS * f) for f in factors] for q in (0.3, 0.6)])
    assert_allclose(fit.draws, draws, atol=1e-8)
    assert_allclose(fit.covariance, [np.cov(one.T) for one in draws], 1e-6)
    assert_allclose(fit.intervals(0.8)[1].T, np.quantile(draws[1], [0.1, 0.9], axis=0), 1e-6)
    assert_allclose(fit.intervals(kind="t").mean(axis=2), fit.coefficients)
    step = np.diff(fit.coefficients[:, 1])[0] / np.diff(draws[:, :, 1], axis=0).std(ddof=1)
    assert fit.test_equal_slopes("x1").p_value == pytest.approx(2 * stats.t.sf(abs(step), 11))


@pytest.mark.parametrize("se", ["pairs", "exponential"])
def test_the_draws_depend_on_the_seed_and_not_on_the_batches(se, monkeypatch):
    whole = quantreg.fit(X, Y, weights=WEIGHTS, se=se, draws=20).draws
    monkeypatch.setattr(_bootstrap, "MOST_FACTORS_AT_A_TIME", 150 * 7)
    assert_allclose(quantreg.fit(X, Y, weights=WEIGHTS, se=se, draws=20).draws, whole)
    assert not np.allclose(
        quantreg.fit(X, Y, weights=WEIGHTS, se=se, draws=20, seed=1).draws, whole
    )


@pytest.mark.parametrize("se", METHODS)
def test_the_units_of_the_data_change_nothing(se):
    plain = quantreg.fit(X, Y, 0.3, weights=WEIGHTS, se=se, draws=20)
    moved = quantreg.fit(
        X * [1e-6, 1] + [0, 1e6], Y * 1e-9, 0.3, weights=WEIGHTS * 1e7, se=se, draws=20
    )
    assert_allclose(moved.t_values[1:], plain.t_values[1:], 1e-6)


@quiet
@pytest.mark.parametrize("se", [*METHODS, "cluster", "clustered pairs"])
def test_intervals_cover_the_truth_and_tests_keep_their_level(se):
    random, trials = np.random.default_rng(3), 1000 if LONG else 80
    clusters = np.arange(400) // 5 if "cluster" in se else None
    covered, rejected = [], []
    for trial in range(trials):
        x, noise = random.uniform(0, 2, 400), random.normal(size=400)
        if clusters is not None:
            x, noise = x[clusters], noise + 2 * random.normal(size=80)[clusters]
        y = x + noise * (1 if se == "iid" else 1 + x)
        fit = quantreg.fit(x, y, clusters=clusters, se=se.split()[-1], draws=60, seed=trial)
        lower, upper = fit.intervals(0.8)[1]
        covered.append(lower < 1 < upper)
        if LONG:
            asked = {"clusters": clusters, "se": fit.se, "draws": 60, "seed": trial}
            test = quantreg.fit(x, x + noise, [0.25, 0.5, 0.75], **asked).test_equal_slopes()
            rejected.append(test.p_value < 0.1)
    # Powell's kernel is known to be cautious in samples of this size.
    slack = 3 * np.sqrt(0.16 / trials) + 0.03
    assert -slack < np.mean(covered) - 0.8 < slack + 0.05 * (se == "ker")
    assert not LONG or 0.02 < np.mean(rejected) < 0.16


@pytest.mark.parametrize("se", METHODS)
def test_a_dummy_for_one_sample_has_no_standard_error(se):
    with pytest.warns(InferenceWarning) as caught:
        fit = quantreg.fit(np.c_[X, np.arange(150) == 9], Y, [0.3, 0.6], se=se, draws=30)
    assert any("'x3': each such coefficient rests on a single sample" in n for n in fit.notes)
    assert {str(warning.message) for warning in caught} <= set(fit.notes)
    assert {warning.filename for warning in caught} == {__file__}
    for values in (fit.standard_errors, fit.p_values, fit.intervals()[..., 0]):
        assert np.isnan(values[:, 3]).all() and np.isfinite(values[:, :3]).all()
    with pytest.raises(ValueError, match="no standard error for 'x3'"):
        fit.test_equal_slopes()
    assert fit.test_equal_slopes(["x1", "x2"]).restrictions == 2
    if se == "nid":
        without = quantreg.fit(np.delete(X, 9, 0), np.delete(Y, 9), [0.3, 0.6])
        assert_allclose(fit.standard_errors[:, :3], without.standard_errors, 0.02)


@pytest.mark.parametrize("se", ["cluster", "pairs", "exponential"])
def test_a_dummy_for_one_cluster_has_none_and_one_for_two_is_doubted(se):
    table = np.c_[X, CLUSTERS == 4, CLUSTERS < 2]
    with pytest.warns(InferenceWarning):
        fit = quantreg.fit(table, Y, clusters=CLUSTERS, se=se, draws=30)
    assert np.isnan(fit.standard_errors[3]) and np.isfinite(fit.standard_errors[:3]).all()
    assert any("'x3': each such coefficient rests on a single cluster" in n for n in fit.notes)
    assert any("of 'x4' may be too small" in note for note in fit.notes)


@pytest.mark.parametrize("is_baseline", [False, True])
def test_a_draw_that_loses_a_rare_level_is_left_out_for_its_terms(is_baseline):
    is_rare = np.arange(150) < 2
    with pytest.warns(InferenceWarning):
        fit = quantreg.fit(np.c_[X, is_rare != is_baseline], Y + 50 * is_rare, se="pairs", draws=80)
    is_lost = ~factors_of(fit, 0)[:, is_rare].any(axis=1)
    assert is_lost.any() and fit.notes[0].startswith(f"{is_lost.sum()} of 80 draws lack")
    assert (np.isnan(fit.draws) == np.outer(is_lost, [is_baseline, False, False, True])).all()
    assert_allclose(fit.standard_errors, np.nanstd(fit.draws, axis=0, ddof=1))
    assert fit.standard_errors[3] < 5 and np.abs(fit.intervals()[3]).min() > 40


@pytest.mark.parametrize("se", METHODS)
def test_a_response_that_is_nearly_always_zero_has_no_standard_errors(se):
    with pytest.warns(InferenceWarning):
        fit = quantreg.fit(X, np.where(np.arange(150) < 8, Y, 0), se=se, draws=20)
    assert np.isnan(fit.standard_errors).all() and np.isnan(fit.intervals()).all()
    assert "142 samples lie exactly on the fit" in fit.notes[-1]


def test_uniqueness_agrees_with_a_search_of_all_vertices():
    random, verdicts = np.random.default_rng(1), set()
    for _ in range(40):
        x, y = np.arange(8) // 2, random.integers(0, 4, 8)
        q, weights = random.choice([0.25, 0.5, 0.6]), random.integers(1, 3, 8)
        losses = {}
        for i, j in itertools.combinations(range(8), 2):
            if x[i] != x[j]:
                slope = (y[i] - y[j]) / (x[i] - x[j])
                residuals = y - y[i] - slope * (x - x[i])
                line = round(slope, 9), round(y[i] - slope * x[i], 9)
                losses[line] = weights @ (residuals * (q - (residuals < 0)))
        least, second = sorted(losses.values())[:2]
        fit = quantreg.fit(x, y, q, weights=weights, se=None)
        assert fit.loss == pytest.approx(least) and fit.is_unique == (second > least + 1e-9)
        assert ("not unique" in fit.summary()) != fit.is_unique
        verdicts.add(fit.is_unique)
    assert verdicts == {False, True}


def test_pseudo_r1_compares_with_zero_only_where_no_constant_is_spanned():
    own_constant = quantreg.fit(DESIGN, Y, 0.3, intercept=False, se=None)
    assert own_constant.pseudo_r1 == pytest.approx(PRINTED[0]["loss, R1"][1])
    through_zero = quantreg.fit(X, Y, intercept=False, se=None)
    assert through_zero.pseudo_r1 == pytest.approx(1 - 2 * through_zero.loss / np.abs(Y).sum())


def test_a_fit_that_a_limit_stops_is_an_error():
    with pytest.raises(RuntimeError, match="ended as iteration_limit"):
        quantreg.fit(X, Y, 0.3, iteration_limit=0)


def test_a_test_needs_more_draws_than_restrictions():
    with pytest.raises(ValueError, match="4 restrictions need more than 4 draws"):
        quantreg.fit(X, Y, [0.3, 0.5, 0.7], se="pairs", draws=4).test_equal_slopes()
