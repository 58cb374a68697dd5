from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import workbench
from workbench.errors import InputError

A1 = "datasets/ethane/friend1991-table-a1.yaml"
T = np.linspace(100, 500, 41)


@pytest.fixture(scope="module")
def ethane():
    return workbench.load_correlation("ethane-friend1991")


@pytest.fixture
def higher(ethane, tmp_path):
    """Calculated heat capacities, 0.3 % above the published ones."""
    path = tmp_path / "higher.csv"
    table = {"T [K]": T, "cp_0 [J/(mol K)]": 1.003 * ethane.evaluate("cp_0", T)["cp_0"], "u_cp_0 [%]": 0.05}
    pd.DataFrame(table).to_csv(path, index=False)
    return path


def test_table_a1_gives_back_eq_3_from_nothing(ethane, root):
    start = ethane.replace(
        name="bare", ideal_gas=ethane.ideal_gas.replace(a=0.0, b=3.0, n=(), m=(), theta=(3.0,))
    )
    reference = {"T": "298.144 K", "p": "1 atm", "h": "11874.2 J/mol", "s": "229.116 J/(mol K)"}
    result = workbench.refit(start, root / A1, fit={"ideal_gas": {"reference": reference}})
    assert result.correlation.ideal_gas.coefficients() == pytest.approx(
        ethane.ideal_gas.coefficients(), rel=0.02
    )
    table = result.deviations
    miss = (table["measured"] - table["calculated_refit"]).abs().groupby(table["property"]).max()
    assert miss["cp_0"] < 0.001
    assert miss["h_0"] < 1  # these two were not fitted
    assert miss["s_0"] < 0.01


def test_reference_enthalpy_and_entropy_are_kept_without_uncertainty(ethane, higher):
    refit = workbench.refit(ethane, higher, fit="ideal_gas", anchors=False).correlation
    names = ["h_0", "s_0", "cp_0"]
    before, after = ethane.evaluate(names, 298.15), refit.evaluate(names, 298.15, uncertainty=True)
    assert [after[name] / before[name] for name in names[:2]] == pytest.approx([1, 1], abs=1e-12)
    assert after["cp_0"] / before["cp_0"] == pytest.approx(1.003, abs=1e-4)
    assert after["u_h_0"] < 0.01
    assert after["u_cp_0"] > 1e-3


def test_a_term_that_only_shifts_the_energy_takes_up_the_enthalpy(ethane, higher):
    form = ethane.ideal_gas
    start = ethane.replace(name="shifted", ideal_gas=form.replace(t=(*form.t, 1.0), n=(*form.n, 0.0)))
    fit = {"ideal_gas": {"reference": {"h": "0 kJ/mol", "s": "0 J/(mol K)"}}}
    refit = workbench.refit(start, higher, fit=fit, anchors=False).correlation
    assert list(refit.evaluate(["h_0", "s_0"], 298.15).values()) == pytest.approx([0, 0], abs=1e-8)
    assert refit.evaluate("cp_0", T)["cp_0"] == pytest.approx(
        1.003 * ethane.evaluate("cp_0", T)["cp_0"], rel=1e-7
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"coefficients": {"a": "free"}}, "follows from the entropy"),
        ({"coefficients": dict.fromkeys("bnm", "fixed")}, "keeping the reference enthalpy"),
        ({"reference": {"h": "3 K"}}, "reference.h"),
    ],
)
def test_impossible_options_are_refused(ethane, higher, options, message):
    with pytest.raises(InputError, match=message):
        workbench.refit(ethane, higher, fit={"ideal_gas": options})


def test_a_refit_of_the_equation_of_state_names_the_parts_left_behind(ethane, root):
    result = workbench.refit(ethane, root / "datasets/ethane/funke2002-psat.yaml")
    assert any("not refitted: ancillaries, viscosity, conductivity" in warning for warning in result.warnings)


def test_one_recipe_chains_all_parts_each_on_the_one_before(ethane, root, higher):
    folder = root / "datasets/ethane"
    data = [
        higher,
        folder / "funke2002-psat.yaml",
        folder / "funke2002-rho_liq_sat.yaml",
        folder / "friend1991-table-a3.yaml",
    ]
    rules = [{"where": {"property": ["h", "s"]}, "status": "excluded", "reason": "follow from cp"}]
    rules.append(
        {"where": {"source": "friend1991-table-a3"}, "uncertainty": {"value": "1 %"}, "reason": "loose"}
    )
    rules.append(
        {"where": {"property": "rho", "rho": [None, 2]}, "status": "excluded", "reason": "few digits"}
    )
    parts = ["ideal_gas", "ancillaries", "eos", "viscosity", "conductivity"]
    fit = {part: {} for part in reversed(parts)} | {"eos": {"maxwell": True}}
    result = workbench.refit(ethane, data, fit=fit, rules=rules)
    assert list(result.fits) == list(result.correlation.covariance) == parts
    assert not any("not refitted" in warning for warning in result.warnings)
    for earlier, later in pairwise(parts):
        fitted = getattr(result.fits[earlier].correlation, earlier)
        assert fitted.coefficients() != getattr(ethane, earlier).coefficients()
        assert getattr(result.fits[later].correlation, earlier) is fitted
    # The residuals that the later fits saw are those of the finished correlation.
    for part, name in (("eos", "cp"), ("viscosity", "eta"), ("conductivity", "lambda")):
        rows = result.deviations.loc[result.fits[part].index].assign(seen=result.fits[part].residuals)
        rows = rows[rows["property"] == name]
        final = (rows["measured"] - rows["calculated_refit"]) * rows["weight"]
        assert rows["seen"].to_numpy() == pytest.approx(final.to_numpy(), abs=1e-3)
