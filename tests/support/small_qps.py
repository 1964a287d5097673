"""Small convex quadratic programs, their true answers in fractions, and denselp against those.

    python tests/support/small_qps.py FIRST COUNT

prints each failing seed with its cause, and then the counts. The references share no code with
denselp, and run without it.
"""

import argparse
import itertools
import math
import random
import sys
from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

import numpy as np

CURVATURES = ("definite", "low rank", "zero lines", "diagonal", "factor")
BOUNDS = ("lower", "upper", "range", "equal", "free")
NUMBERS = ("c", "A", "row_lower", "row_upper", "col_lower", "col_upper", "Q", "Q_factor", "offset")
FURTHER_OPTIONS = ({"method": "barrier"}, {"method": "dual"}, {"exact": True})


@dataclass
class Qp:
    """c'x + x'Qx / 2 + offset, in fractions. An infinite bound is None."""

    c: np.ndarray
    A: np.ndarray
    row_lower: np.ndarray
    row_upper: np.ndarray
    col_lower: np.ndarray
    col_upper: np.ndarray
    Q: np.ndarray
    Q_factor: np.ndarray | None = None
    offset: Fraction = Fraction(0)
    maximize: bool = False

    @property
    def sign(self):
        return -1 if self.maximize else 1

    def objective(self, x):
        return self.c @ x + Fraction(x @ self.Q @ x) / 2 + self.offset

    def lines(self):
        """Each row and each column, as its coefficients and its two bounds."""
        yield from zip(self.A, self.row_lower, self.row_upper, strict=True)
        yield from zip(identity(len(self.c)), self.col_lower, self.col_upper, strict=True)

    def without_objective(self):
        return replace(self, c=0 * self.c, Q=0 * self.Q, Q_factor=None)

    def as_doubles(self):
        """The model that denselp reads from floats, whose Q may be indefinite by a rounding."""
        rounded = np.frompyfunc(lambda v: v and Fraction(float(v)), 1, 1)
        qp = replace(self, **{name: rounded(getattr(self, name)) for name in NUMBERS})
        if qp.Q_factor is not None:
            qp.Q = qp.sign * qp.Q_factor.T @ qp.Q_factor
        return qp

    def arguments(self, exact=False):
        """The keywords of denselp.Model."""
        unused = "Q_factor" if self.Q_factor is None else "Q"
        given = {name: getattr(self, name) for name in NUMBERS if name != unused}
        for name, values in given.items():
            infinity = -math.inf if name.endswith("lower") else math.inf
            values = np.where(np.equal(values, None), infinity, values)
            given[name] = values[()] if exact else values.astype(float)[()]
        return given | {"maximize": self.maximize}


def identity(n):
    return np.eye(n, dtype=int).astype(object)


def vector(values):
    return np.array(list(values), dtype=object)


def generate(seed):
    rng = random.Random(seed)
    n, m = rng.randint(1, 5), rng.randint(0, 4)
    tenths, degenerate = rng.random() < 0.4, rng.random() < 0.35
    fate = rng.choices(("feasible", "anything", "conflict", "ray"), (14, 2, 1, 3))[0]

    def number(zeros=0.4 if degenerate else 0.1):
        if rng.random() < zeros:
            return Fraction(0)
        size = rng.randint(1, 25 if tenths else 2 if degenerate else 5)
        return Fraction(rng.choice((-size, size)), 10 if tenths else 1)

    def matrix(rows):
        return vector(number() for _ in range(rows * n)).reshape(rows, n)

    def bounds(centres, weights, rates):
        """Bounds that hold each centre, and do not stop it from moving at its rate."""
        lower, upper = [], []
        for centre, rate in zip(centres, rates, strict=True):
            kind = rng.choices(BOUNDS, weights)[0]
            below, above = (0, 0) if kind == "equal" else (abs(number()), abs(number()))
            lower.append(None if kind in ("upper", "free") or rate < 0 else centre - below)
            upper.append(None if kind in ("lower", "free") or rate > 0 else centre + above)
        return vector(lower), vector(upper)

    curvature = rng.choice(CURVATURES)
    F = matrix(rng.randint(1, max(1, n - 1) if curvature == "low rank" else n + 1))
    if curvature == "definite":
        F = np.vstack([F, identity(n)])
    elif curvature == "zero lines":
        F[:, rng.sample(range(n), rng.randint(1, n))] = Fraction(0)
    elif curvature == "diagonal":
        F = identity(n) * F[0]

    A, c, point, ray = matrix(m), matrix(1)[0], matrix(1)[0], np.zeros(n, dtype=object)
    if degenerate and m > 1 and rng.random() < 0.6:
        A[-1] = A[0] * rng.choice((1, 1, -1, 2))
    if degenerate and n > 1 and rng.random() < 0.3:
        A[:, -1], F[:, -1], c[-1] = A[:, 0], F[:, 0], c[0]
    if fate == "ray":
        # Flat in the objective and along some rows. The cost decides whether it improves.
        ray, j = vector(rng.randint(-1, 1) for _ in range(n)), rng.randrange(n)
        ray[j] = 1
        for line in (*F, *(row for row in A if rng.random() < 0.5)):
            line[j] -= line @ ray
    if degenerate and rng.random() < 0.4:
        # The gradient vanishes at the point, so the bounds that meet there have zero duals.
        c = -F.T @ (F @ point) if rng.random() < 0.7 else 0 * c

    centres = vector(number() for _ in range(m)) if fate == "anything" else A @ point
    row_lower, row_upper = bounds(centres, (6, 6, 4, 4, 1), A @ ray)
    col_lower, col_upper = bounds(point, (4, 2, 4, 1, 3), ray)
    if fate == "conflict" and m > 1:
        A[-1] = A[:-1].sum(axis=0)
        row_lower[:-1] = row_upper[:-1] = A[:-1] @ point
        row_lower[-1], row_upper[-1] = A[-1] @ point + abs(number(zeros=0)), None

    # A tenth over a power of two may be too long a decimal to be read as one.
    base, reach = rng.choice(((1, 0), (1, 0), (10, 3), (10, 1) if tenths else (2, 6)))
    rows, cols = (
        vector(Fraction(base) ** rng.randint(-reach, reach) for _ in range(k)) for k in (m, n)
    )

    def scaled(values, factors):
        return vector(v and v * factor for v, factor in zip(values, factors, strict=True))

    F, sign = F * cols, -1 if rng.random() < 0.3 else 1
    return Qp(
        sign * c * cols,
        rows[:, None] * A * cols,
        scaled(row_lower, rows),
        scaled(row_upper, rows),
        scaled(col_lower, 1 / cols),
        scaled(col_upper, 1 / cols),
        sign * (F.T @ F),
        F if curvature == "factor" else None,
        number(zeros=0.6),
        sign < 0,
    )


def whole(line):
    """A positive multiple of the line, in integers."""
    factor = math.lcm(*(v.denominator for v in line))
    return [v.numerator * (factor // v.denominator) for v in line]


def pivot(table, row, column, previous):
    """A fraction-free Gauss-Jordan step. Takes and returns the table's positive denominator."""
    if table[row][column] < 0:
        table[row] = [-v for v in table[row]]
    top, entry = table[row], table[row][column]
    for i, line in enumerate(table):
        if i != row:
            factor = line[column]
            table[i] = [
                (entry * a - factor * b) // previous for a, b in zip(line, top, strict=True)
            ]
    return entry


def lemke(M, q):
    """A z >= 0 with w = Mz + q >= 0 and w'z = 0, or None if a semidefinite M has none."""
    n = len(q)
    if all(v >= 0 for v in q):
        return [0] * n
    # The columns are q, w, z and the artificial. Scaling a row only rescales its w.
    lines = (whole([q[i], *M[i]]) for i in range(n))
    table = [
        [first, *(int(i == j) for j in range(n)), *(-v for v in rest), -1]
        for i, (first, *rest) in enumerate(lines)
    ]
    basis, artificial, denominator = list(range(1, n + 1)), 2 * n + 1, 1
    entering, rows = artificial, range(n)
    while rows:
        for k in range(n + 1):  # the lexicographic ratio test
            ratios = {i: Fraction(table[i][k], abs(table[i][entering])) for i in rows}
            least = min(ratios.values())
            rows = [i for i in rows if ratios[i] == least]
            if len(rows) == 1:
                break
        denominator = pivot(table, rows[0], entering, denominator)
        leaving, basis[rows[0]] = basis[rows[0]], entering
        if leaving == artificial:
            values = {j: Fraction(table[i][0], denominator) for i, j in enumerate(basis)}
            return [values.get(n + 1 + j, 0) for j in range(n)]
        entering = leaving + n if leaving <= n else leaving - n
        rows = [i for i in range(n) if table[i][entering] > 0]
    return None


def kkt_point(qp):
    """An optimal point by Lemke's method, or None if there is none."""
    # With x = origin + signs * y on the chosen columns, the constraints are y >= 0, Gy + h >= 0.
    origin, moves, widths = [], [], {}
    for j, (lower, upper) in enumerate(zip(qp.col_lower, qp.col_upper, strict=True)):
        origin.append(next(v for v in (lower, upper, 0) if v is not None))
        if lower is not None and upper is not None:
            widths[len(moves)] = upper - lower
        signs = (1,) if lower is not None else (-1,) if upper is not None else (1, -1)
        moves += [(j, sign) for sign in signs]
    x, chosen, signs = vector(origin), [j for j, _ in moves], vector(s for _, s in moves)
    G, h = list(-identity(len(moves))[list(widths)]), list(widths.values())
    for row, lower, upper in zip(qp.A, qp.row_lower, qp.row_upper, strict=True):
        for side, bound in ((1, lower), (-1, upper)):
            if bound is not None:
                G.append(row[chosen] * (side * signs))
                h.append(side * (row @ x - bound))
    G = np.array(G, dtype=object).reshape(len(h), len(moves))
    H = qp.Q[np.ix_(chosen, chosen)] * np.outer(qp.sign * signs, signs)
    M = np.block([[H, -G.T], [G, np.zeros((len(h), len(h)), dtype=object)]])
    z = lemke(M, [*((qp.c + qp.Q @ x)[chosen] * (qp.sign * signs)), *h])
    if z is None:
        return None
    for (j, sign), step in zip(moves, z, strict=False):
        x[j] += sign * step
    return x


def reference(qp):
    """The true status, and the optimum or None."""
    x = kkt_point(qp)
    if x is not None:
        return "optimal", qp.objective(x)
    return "infeasible" if kkt_point(qp.without_objective()) is None else "unbounded", None


def solve_equations(table, unknowns):
    """One solution of integer equations whose right-hand side is last, or None."""
    pivots, denominator = {}, 1
    for i in range(len(table)):
        j = next((j for j in range(unknowns) if table[i][j]), None)
        if j is not None:
            pivots[j], denominator = i, pivot(table, i, j, denominator)
        elif table[i][-1]:
            return None
    return [
        Fraction(table[pivots[j]][-1], denominator) if j in pivots else 0 for j in range(unknowns)
    ]


def stationary_points(qp):
    """For each set of active bounds, a stationary point on it, where that is feasible.

    One solution of a singular system is enough: a minimal face of the optimal set is affine.
    """
    n, sides, choices = len(qp.c), [], []
    for row, lower, upper in qp.lines():
        own = [whole([*(s * row), s * b]) for s, b in ((1, lower), (-1, upper)) if b is not None]
        sides += own
        choices.append(own[:1] if lower == upper else own)
    gradient = vector(whole([*qp.Q.flat, *-qp.c]))
    H, g = gradient[: n * n].reshape(n, n), gradient[n * n :]
    for k in range(n + 1):
        for lines in itertools.combinations(choices, k):
            for active in itertools.product(*lines):
                table = [[*a[:n], *[0] * k, a[n]] for a in active]
                table += [[*H[j], *(a[j] for a in active), g[j]] for j in range(n)]
                x = solve_equations(table, n + k)
                if x is not None:
                    point = whole([*x[:n], -1])
                    if all(sum(map(int.__mul__, side, point)) >= 0 for side in sides):
                        yield vector(x[:n])


def enumerate_active_sets(qp):
    """The answer of `reference`, by brute force."""

    def is_feasible(model):
        return next(stationary_points(model.without_objective()), None) is not None

    def cone(bounds, *more):
        return vector([*(None if v is None else 0 for v in bounds), *more])

    if not is_feasible(qp):
        return "infeasible", None
    # An improving ray has Qd = 0 and c'd = -1, and no bound stops it.
    targets = [0] * len(qp.c) + [-qp.sign]
    rows = cone(qp.row_lower, *targets), cone(qp.row_upper, *targets)
    A = np.vstack([qp.A, qp.Q, qp.c])
    if is_feasible(Qp(qp.c, A, *rows, cone(qp.col_lower), cone(qp.col_upper), qp.Q)):
        return "unbounded", None
    return "optimal", (max if qp.maximize else min)(map(qp.objective, stationary_points(qp)))


class WrongAnswer(AssertionError):
    """denselp claimed something false."""


class NoAnswer(AssertionError):
    """denselp raised an error, gave up, or proved too little."""


def find_error(qp, result, status, optimum, exact):
    """What is false in a result, or None."""
    if result.status != status:
        return f"{result.status}, but the model is {status}"
    if status != "optimal":
        return None
    # The floor is for an optimum of zero.
    allowed = 0 if exact else max(1e-9 * abs(optimum), 1e-12)
    if not abs(result.objective - optimum) <= allowed:
        return f"objective {result.objective}, but the optimum is {optimum} = {float(optimum)}"
    proof = result.verification
    if proof.grade not in ("exact", "enclosed", "nearby"):
        return None
    lower, upper = proof.optimum_lower, proof.optimum_upper
    if lower is None or upper is None:
        return f"{proof.grade} without an interval"
    slack = Fraction(1, 10**12) * max(1, abs(optimum)) if proof.grade == "nearby" else 0
    if lower <= optimum + slack and optimum - slack <= upper:
        return None
    if not exact and proof.grade != "nearby":
        # These grades speak of the doubles, whose optimum is a rounding away from the decimals'.
        _, stored = reference(qp.as_doubles())
        if stored is not None and lower <= stored <= upper:
            return None
    return f"{proof.grade} in [{lower}, {upper}], but the optimum is {optimum} = {float(optimum)}"


def check(seed):
    """Solves a seed's model by default and in one further way, and returns its status."""
    import denselp

    qp, gaps = generate(seed), []
    status, optimum = reference(qp)
    for options in ({"method": "auto"}, FURTHER_OPTIONS[seed % len(FURTHER_OPTIONS)]):
        exact, where = "exact" in options, f"seed {seed}, {options}"
        try:
            result = denselp.solve(denselp.Model(**qp.arguments(exact)), time_limit=20, **options)
        except Exception as error:
            gaps.append(f"{where}: {error!r}")
            continue
        if result.status not in ("optimal", "infeasible", "unbounded"):
            gaps.append(f"{where}: {result.status}, and the model is {status}")
        elif cause := find_error(qp, result, status, optimum, exact):
            raise WrongAnswer(f"{where}: {cause}")
        elif result.verification.grade not in ("exact", *(() if exact else ("enclosed", "nearby"))):
            gaps.append(f"{where}: {status} at grade {result.verification.grade}")
    if gaps:  # raised last, so that it hides no wrong answer
        raise NoAnswer("; ".join(gaps))
    return status


def main():
    parser = argparse.ArgumentParser(description="Compares denselp with true answers of small QPs.")
    parser.add_argument("first", type=int)
    parser.add_argument("count", type=int)
    args, statuses, failures = parser.parse_args(), Counter(), Counter()
    sys.path.append(str(Path(__file__).resolve().parents[2] / "build" / "python"))
    for seed in range(args.first, args.first + args.count):
        try:
            statuses[check(seed)] += 1
        except (WrongAnswer, NoAnswer) as error:
            failures[type(error)] += 1
            print(f"{type(error).__name__}: {error}", flush=True)
    print("right:", ", ".join(f"{k} {status}" for status, k in statuses.most_common()) or 0)
    print(f"wrong answers: {failures[WrongAnswer]}\nnon-answers: {failures[NoAnswer]}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
