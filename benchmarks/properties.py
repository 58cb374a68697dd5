"""100,000 ethane states through the public ``evaluate``, against CoolProp's exact routes.

CoolProp's ethane has 44 terms where ours has 32, which accounts for a factor of about 1.5. It is told each
state's phase, and we are not. Its tabulated backends are faster but not exact, and do not count.
"""

import CoolProp
import numpy as np
from CoolProp.CoolProp import PropsSI

import workbench
from benchmarks import Row, best_time


def _loop(pair: int, first: np.ndarray, T: np.ndarray, outputs: list[int]) -> None:
    state = CoolProp.AbstractState("HEOS", "Ethane")
    if pair == CoolProp.DmolarT_INPUTS:
        state.specify_phase(CoolProp.iphase_gas)
    for x, t in zip(first.tolist(), T.tolist(), strict=True):
        state.update(pair, x, t)
        for output in outputs:
            state.keyed_output(output)


def measure() -> list[Row]:
    ethane = workbench.load_correlation("ethane-friend1991")
    rng = np.random.default_rng(0)
    T, p = rng.uniform(105, 600, 100_000), rng.uniform(0.1e6, 69e6, 100_000)
    rho = ethane.evaluate("rho", T=T, p=p)["rho"]
    cold = T < 305.3
    phases = {"liquid": cold & (rho > 6870), "gas": cold & (rho <= 6870), "supercritical": ~cold}
    by_phase = [(f"T|{phase}", T[rows], p[rows]) for phase, rows in phases.items()]

    outputs = [CoolProp.iP, CoolProp.iCvmolar, CoolProp.iCpmolar, CoolProp.ispeed_sound]
    theirs = min(
        best_time(lambda: PropsSI(["P", "Cvmolar", "Cpmolar", "A"], "T|gas", T, "Dmolar", rho, "Ethane"), 3),
        best_time(lambda: _loop(CoolProp.DmolarT_INPUTS, rho, T, outputs), 2),
    )
    ours = best_time(lambda: ethane.evaluate(["p", "cv", "cp", "w"], T=T, rho=rho))
    their_density = min(
        best_time(lambda: [PropsSI("Dmolar", key, t, "P", x, "Ethane") for key, t, x in by_phase], 2),
        best_time(lambda: _loop(CoolProp.PT_INPUTS, p, T, [CoolProp.iDmolar]), 2),
    )
    our_density = best_time(lambda: ethane.evaluate("rho", T=T, p=p))
    return [
        ("(T, rho) to p, cv, cp, w: CoolProp's time over ours", theirs / ours, ">= 5"),
        ("(T, p) to density: CoolProp's time over ours", their_density / our_density, ">= 5"),
    ]
