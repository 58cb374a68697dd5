import re

import numpy as np
import pytest

from workbench.errors import NotConverged, RankDeficient
from workbench.solvers.gauss_newton import gauss_newton
from workbench.solvers.linear import Constraints, least_squares

NIST = ["Norris", "Pontius", "NoInt1", "NoInt2", "Filip", "Longley", *(f"Wampler{i}" for i in range(1, 6))]


@pytest.mark.parametrize("name", NIST)
def test_nist_certified_problems(outside, name):
    lines = outside(f"{name}.dat").read_text(encoding="ascii").splitlines()
    certified = np.array(
        [m.groups() for line in lines if (m := re.match(r"\s*B(\d+)\s+(\S+)\s+(\S+)", line))], float
    )
    data = np.loadtxt(lines[60:])
    y, x = data[:, 0], data[:, 1:]
    matrix = np.column_stack([np.ones(len(y)), x]) if name == "Longley" else x ** certified[:, 0]
    solution = least_squares(matrix, y)
    assert solution.x == pytest.approx(certified[:, 1], rel=1e-5 if name == "Wampler5" else 1e-6, abs=0)
    deviation = np.linalg.norm(y - matrix @ solution.x) / np.sqrt(len(y) - len(certified))
    errors = deviation * np.linalg.norm(solution.factor, axis=1)
    assert errors == pytest.approx(certified[:, 2], rel=1e-5, abs=1e-8 * (certified[0, 2] == 0))


def test_constraints_hold_exactly_and_agree_with_lagrange():
    rng = np.random.default_rng(0)
    A, b, C, c = (
        rng.normal(size=(20000, 6)),
        rng.normal(size=20000),
        rng.normal(size=(2, 6)),
        rng.normal(size=2),
    )
    solution = least_squares(A, b, Constraints(C, c))
    inverse = np.linalg.inv(np.block([[A.T @ A, C.T], [C, np.zeros((2, 2))]]))
    assert C @ solution.x == pytest.approx(c, abs=1e-14)
    assert solution.x == pytest.approx((inverse @ np.append(A.T @ b, c))[:6])
    assert solution.factor @ solution.factor.T == pytest.approx(inverse[:6, :6])


@pytest.mark.parametrize("rows", [2, 30])
def test_lost_rank_is_a_failure(rows):
    x = np.linspace(1, 2, rows)
    with pytest.raises(RankDeficient, match="only 2 of 3"):
        least_squares(np.column_stack([x, x**2, 1e6 * (x + x**2)]), x)


def arctangent(x):
    return -np.arctan(x), np.diag(1 / (1 + x**2))


def test_halving_rescues_a_start_from_which_full_steps_diverge():
    assert gauss_newton(arctangent, np.array([3.0])).x == pytest.approx(0, abs=1e-8)
    with pytest.raises(NotConverged):
        gauss_newton(arctangent, np.array([3.0]), descend=False, max_passes=5)
