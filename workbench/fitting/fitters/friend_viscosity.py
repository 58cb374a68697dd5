"""The fit of Sec. 3.4.1 of Friend, Ingham and Ely (1991), with all coefficients at once."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from workbench.fitting.coefficients import Plan
from workbench.fitting.transport_fitter import TransportFitter, corresponding_states
from workbench.fitting.transport_rows import Rows, project
from workbench.models.forms.friend_viscosity import FriendViscosity
from workbench.models.state import State


class FriendViscosityFitter(TransportFitter):
    form = FriendViscosity
    properties = frozenset(["eta", "eta_liq", "eta_0"])
    zero_density = ("sigma", "epsilon", "C")
    limits: ClassVar = {"sigma": (0.101, 1.99), "epsilon": (1.0, 5000.0)}

    def groups(self, form: Any, rows: Rows) -> tuple[list[str], list[str]]:
        return ["sigma", "epsilon"], ["g"]

    def first_form(self, form: Any, rows: Rows, warnings: list[str]) -> Plan:
        return Plan(form.replace(g=(0.0,) * len(form.r)), ())

    def estimate(self, plan: Plan, rows: Rows) -> Plan:
        """The numerator is linear. The denominator's first term is scanned, with its zero beyond the data."""
        rough = dict(zip(("sigma", "epsilon"), corresponding_states(rows.correlation), strict=True))
        values = {name: rough.get(name, 0.0) for name in plan.free if name[0] != "C"}
        plan = replace(plan, form=plan.form.with_coefficients(values))
        plan = replace(plan, form=plan.at(np.clip(plan.start, *plan.limits)))
        trials, first = [plan], f"g{plan.form.numerator + 1}"
        if first in plan.free:
            largest = plan.form.terms(State(rows.correlation, rows.T, rows.rho))[plan.form.numerator].max()
            for margin in (0.01, 0.03, 0.1, 0.3, 1.0):
                form = plan.form.with_coefficients({first: -1 / ((1 + margin) * largest)})
                trials.append(replace(plan, form=form))
        return min((project(trial, rows, rows.weights()) for trial in trials), key=lambda found: found[1])[0]
