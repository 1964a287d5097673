"""scipy's own tests of linprog, from the installed scipy, run against denselp.linprog."""

import pytest
from scipy.optimize.tests import test_linprog as theirs

import denselp

# docs/python.md gives the reasons. The last is an expected failure that calls scipy itself.
DIFFERENCES = {"test_maxiter", "test_crossover", "test_bug_20336"}


@pytest.fixture(autouse=True)
def stand_in(monkeypatch, request):
    monkeypatch.setattr(theirs, "linprog", denselp.linprog)
    name = request.node.originalname
    if name in DIFFERENCES or (name, request.cls.method) == (
        "test_integrality_without_highs",
        "highs",
    ):
        pytest.skip("an intended difference")


class Suite(theirs.LinprogHiGHSTests):
    options = {}
    test_callback = theirs.LinprogCommonTests.test_callback


class TestDefault(Suite):
    method = "highs"


class TestDualSimplex(Suite):
    method = "highs-ds"


class TestInteriorPoint(Suite):
    method = "highs-ipm"
