"""The ODRPACK adapter, on Pearson's points (1901) with the weights of York, Can. J. Phys. 44, 1079 (1966)."""

import numpy as np
import pytest

from workbench.errors import NotConverged, RankDeficient
from workbench.solvers.odr import orthogonal_regression

X = np.array([[0.0, 0.9, 1.8, 2.6, 3.3, 4.4, 5.2, 6.1, 6.5, 7.4]])
Y = np.array([5.9, 5.4, 4.4, 4.6, 3.5, 3.7, 2.8, 2.8, 2.4, 1.5])
SIGMA_X = np.array([[1000, 1000, 500, 800, 200, 80, 60, 20, 1.8, 1]]) ** -0.5
SIGMA_Y = np.array([1, 1.8, 4, 8, 20, 20, 70, 70, 100, 500]) ** -0.5


def line(sigma_x=SIGMA_X, x=X, **options):
    return orthogonal_regression(
        lambda x, b: b[0] + b[1] * x[0],
        lambda x, b: np.array([np.ones(Y.size), x[0]]),
        lambda x, b: np.full(x.shape, b[1]),
        x,
        Y,
        sigma_x,
        SIGMA_Y,
        np.array([5.0, -1.0]),
        **options,
    )


def test_the_pearson_york_line_is_found():
    found = line()
    assert found.beta == pytest.approx([5.47991, -0.480533], rel=2e-5)
    assert found.sum_of_squares == pytest.approx(11.86635, rel=1e-6)


def test_exact_abscissae_give_the_weighted_least_squares_line():
    found = line(0 * SIGMA_X)
    assert found.beta == pytest.approx(np.polyfit(X[0], Y, 1, w=1 / SIGMA_Y)[::-1])
    assert (found.adjusted == X).all()


def test_a_bound_holds():
    assert line(upper=[np.inf, -0.55]).beta[1] == pytest.approx(-0.55)


def test_a_start_on_a_bound_can_leave_it():
    assert line(lower=[-np.inf, -1.0]).beta == pytest.approx(line().beta, rel=1e-4)


def test_running_out_of_passes_is_a_failure():
    with pytest.raises(NotConverged, match="after 1 passes"):
        line(max_passes=1)


def test_points_at_one_abscissa_lose_rank():
    with pytest.raises(RankDeficient, match="only 1 of 2"):
        line(0 * SIGMA_X, np.ones_like(X))
