"""Against what Friend, Ingham and Ely, J. Phys. Chem. Ref. Data 20, 275 (1991), print."""

import csv
from decimal import Decimal

import numpy as np
import pytest

import workbench

ETHANE = workbench.load_correlation("ethane-friend1991")


def evaluate(names, T, **state):
    return ETHANE.evaluate(names, T=T, scale="IPTS-68", **state)


def printed(root, table, column):
    """T, p, the cells and the unit of their last digits, straight from the text of the file."""
    with (root / "datasets" / "ethane" / f"friend1991-table-{table}.csv").open(encoding="utf-8") as file:
        rows = [{key.split(" [")[0]: cell for key, cell in row.items()} for row in csv.DictReader(file)]
    rows = [row for row in rows if row[column]]
    T, p, cells = (np.array([float(row.get(key, "nan")) for row in rows]) for key in ("T", "p", column))
    return T, p * 1e6, cells, np.array([10.0 ** Decimal(row[column]).as_tuple().exponent for row in rows])


@pytest.mark.parametrize(
    ("name", "factor", "count"), [("a_0", 1e3, 40), ("h_0", 1e3, 41), ("s_0", 1, 41), ("cp_0", 1, 41)]
)
def test_table_a1(root, name, factor, count):
    T, _, cells, unit = printed(root, "a1", name)
    assert cells.size == count
    assert np.max(np.abs(evaluate(name, T)[name] / factor - cells) / unit) <= 1


@pytest.mark.parametrize(
    ("name", "factor", "count", "tolerance"),
    [
        ("p_sat", 1e6, 106, 0.5),  # half a unit is what shows the misread H2
        ("rho_vap", 1e3, 107, 0.5),
        ("rho_liq", 1e3, 107, 1),
        ("c_sat", 1, 107, 1),
        ("w_liq", 1, 107, 1),
    ],
)
def test_table_a2(root, name, factor, count, tolerance):
    T, _, cells, unit = printed(root, "a2", name)
    assert cells.size == count
    assert (
        np.max(np.abs(evaluate(name, T, saturation="ancillary")[name] / factor - cells) / unit) <= tolerance
    )


@pytest.mark.parametrize(
    ("name", "factor", "count"),
    [("rho", 1e3, 445), ("h", 1e3, 446), ("s", 1, 445), ("cv", 1, 449), ("cp", 1, 449), ("w", 1, 449)],
)
def test_table_a3(root, name, factor, count):
    T, p, cells, unit = printed(root, "a3", name)
    assert cells.size == count
    assert np.max(np.abs(evaluate(name, T, p=p)[name] / factor - cells) / unit) <= 1


@pytest.mark.parametrize(
    ("name", "percent", "dimensional", "factor", "digit"),
    [
        ("p_sat", (0.020, 0.015, 0.023), (0.32, 0.32, 0.62), 1e3, 0.01),
        ("rho_liq", (0.030, 0.017, 0.052), (0.004, 0.002, 0.006), 1e3, 0.001),
        ("rho_vap", (0.120, 0.001, 0.137), (0.89, 0.42, 1.98), 1, 0.01),
    ],
)
def test_table_11_maxwell_construction_against_ancillaries(name, percent, dimensional, factor, digit):
    T = np.arange(91.0, 302.0, 5.0)
    ancillary = evaluate(name, T, saturation="ancillary")[name]
    excess = evaluate(name, T)[name] - ancillary
    for values, expected, unit in (
        (100 * excess / ancillary, percent, 0.001),
        (excess / factor, dimensional, digit),
    ):
        # The paper's "RMS" is the standard deviation about the bias.
        assert (np.abs(values).mean(), values.mean(), values.std()) == pytest.approx(expected, abs=unit)


def test_check_values_in_the_text():
    triple = evaluate(["p_sat", "rho_liq", "rho_vap"], 90.352)
    assert triple["p_sat"] == pytest.approx(1.131, abs=5e-4)
    assert triple["rho_liq"] == pytest.approx(21665, abs=1)
    assert triple["rho_vap"] == pytest.approx(1.505e-3, abs=1e-6)
    critical = evaluate(["p", "w"], 305.33, rho=6870)
    assert critical["p"] == pytest.approx(4.8718e6, abs=0.01)
    assert critical["w"] == pytest.approx(181, abs=0.5)
    reference = evaluate(["s_0", "h_0"], 298.15, p=101325)
    assert reference["s_0"] == pytest.approx(229.12, abs=0.005)
    assert reference["h_0"] == pytest.approx(11874, abs=0.5)
