"""B, C and D with their derivatives on the 12 isotherms of Monago's fit, against a matrix product."""

from itertools import count

import numpy as np
from threadpoolctl import threadpool_limits

import workbench
from benchmarks import Row, best_time

ISOTHERMS = np.array([220.0, 235, 250, 265, 275, 285, 295, 305, 315, 330, 340, 365])


def measure() -> list[Row]:
    ethane, calls = workbench.load_correlation("ethane-monago2010"), count(1)
    eos, matrix = ethane.require("eos"), np.random.default_rng(0).random((1000, 1000))

    def coefficients() -> None:
        moved = eos.replace(m=eos.m + 1e-9 * next(calls))  # so that no earlier integrals are found again
        for order in (2, 3, 4):
            moved.virial(ISOTHERMS, order)

    with threadpool_limits(1):
        ratio = best_time(coefficients) / best_time(lambda: matrix @ matrix)

    # Up to the paper's 1.03 mol/dm3, or to the saturated vapour.
    densest = np.fmin(1030.0, 0.995 * eos.boundary.vapor_density(ISOTHERMS))
    T, rho = np.tile(ISOTHERMS, 10), np.outer(np.arange(1, 11) / 10, densest).ravel()
    fine = ethane.replace(eos=eos.replace(quadrature="fine")).evaluate(["p", "w"], T, rho=rho)
    error = np.abs(ethane.evaluate("w", T, fine["p"])["w"] / fine["w"] - 1).max()
    return [
        ("virial coefficients / 1000 x 1000 product", ratio, "<= 6"),
        ("their error in w against the fine quadrature, ppm", 1e6 * float(error), "<= 10"),
    ]
