"""Files as users have stored them open whole. The samples beside this file are never edited.

The values of the correlations are what they gave when stored: they show only that nothing has changed.
"""

from pathlib import Path

import pytest
import yaml

import workbench

FORMAT_1 = Path(__file__).parent / "format-1"
AT_280_K_AND_1_MPA = {
    "ethane-refit": {"rho": 476.131546, "cp": 56.2693625, "eta": 9.07192831e-6, "lambda": 0.019903776},
    "propane-refit": {"rho": 11802.3691, "eta": 1.18550215e-4},
    "ethylene": {"rho": 462.429549, "eta": 9.9247026e-6, "lambda": 0.0190380629},
    "virial": {"Z": 0.90227863, "w": 283.83908, "D": 2.18017324e-13},
}


def keys(value, path=()):
    """The path of every key in nested mappings."""
    items = value.items() if isinstance(value, dict) else ()
    return {found for key, item in items for found in {(*path, key)} | keys(item, (*path, key))}


@pytest.mark.parametrize("name", AT_280_K_AND_1_MPA)
def test_correlations(name):
    file, stored = FORMAT_1 / f"{name}.yaml", AT_280_K_AND_1_MPA[name]
    correlation = workbench.load_correlation(file)
    assert dict(correlation.evaluate(list(stored), T=280, p=1e6)) == pytest.approx(stored, rel=1e-6, abs=0)
    assert keys(yaml.safe_load(file.read_text(encoding="utf-8"))) <= keys(
        yaml.safe_load(correlation.to_yaml())
    )


@pytest.mark.parametrize(
    ("name", "quantity", "u"), [("ethane-refit", "w", 0.019433989), ("propane-refit", "eta", 3.9526004e-7)]
)
def test_covariances(name, quantity, u):
    found = workbench.load_correlation(FORMAT_1 / f"{name}.yaml").evaluate(
        quantity, 280, 1e6, uncertainty=True
    )
    assert found[f"u_{quantity}"] == pytest.approx(u, rel=1e-3)


def test_datasets():
    propane = workbench.load_correlation("propane-vogel1998").fluid
    points = workbench.load_dataset(FORMAT_1 / "foreign.yaml").points(propane)
    assert set(points["source"]) == {"carmichael1964"}
    assert list(points["T"]) == pytest.approx([277.592, 277.592, 377.569, 377.569, 477.599])
    assert list(points["p"] / 1e6) == pytest.approx([7.67593, 21.0538, 13.8612, 27.5921, 21.3269])
    assert list(points["value"] * 1e6) == pytest.approx([133.745, 154.778, 61.1, 81.1, 39.3])
    assert list(points["u"] / points["value"]) == pytest.approx([0.015] * 5)
    assert list(points["phase"]) == ["liquid"] * 2 + ["supercritical"] * 3

    points = workbench.load_dataset(FORMAT_1 / "inline.yaml").points(propane)
    assert set(zip(points["kind"], points["status"], strict=True)) == {("calculated", "secondary")}
    assert sorted(points["value"]) == pytest.approx([40.84e-6, 111.9e-6, 7559, 11630])


def test_recipe(tmp_path):
    result = workbench.run(FORMAT_1 / "recipe.yaml", out=tmp_path, workers=1)
    measured = result.deviations.query("kind == 'measured'")
    assert list(measured["source"]) == ["carmichael1964"] * 4 + ["hot"]
    assert list(measured["status"]) == ["secondary"] + ["primary"] * 4
    written = {file.name for file in tmp_path.rglob("*")}
    assert written >= {"multipliers.csv", "cross_validation.csv", "both.png", "curves.png", "values.tex"}
