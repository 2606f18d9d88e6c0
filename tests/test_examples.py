"""Every example script runs, and prints what it should."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import linprog

EXAMPLES = Path(__file__).parents[1] / "examples"


def peer_optimum(model, c):
    """Minimise over a model's constraints with SciPy."""
    A = model.A.toarray()
    A, b = np.vstack([A, -A]), np.r_[model.row_upper, -model.row_lower]
    finite = np.isfinite(b)
    return linprog(c, A[finite], b[finite], bounds=np.c_[model.col_lower, model.col_upper]).fun


def check_diet(v):
    peer = linprog(v["price"], -np.array(v["content"]), -np.array(list(v["needs"].values())), bounds=(0, 4))
    assert v["result"].fun == pytest.approx(peer.fun)


def check_cutting_stock(v):
    least = v["WIDTHS"] @ v["ORDERS"] / v["ROLL"]
    assert least - 1e-6 <= v["result"].fun <= 1.01 * least
    assert (np.array(v["cuts"]) @ v["WIDTHS"] <= v["ROLL"]).all()


def check_flux_variability(v):
    assert v["fastest"] > 0
    for j in range(0, v["reactions"], 10):
        unit = np.eye(v["reactions"])[j]
        peer = peer_optimum(v["model"], unit), -peer_optimum(v["model"], -unit)
        assert (v["lowest"][j], v["highest"][j]) == pytest.approx(peer, abs=1e-6)


def check_scenario_sweep(v):
    enough = v["draws"].sum(axis=1) <= v["stock"].sum()
    assert [result.success for result in v["results"]] == list(enough)


CHECKS = {
    "diet": check_diet,
    "cutting_stock": check_cutting_stock,
    "flux_variability": check_flux_variability,
    "scenario_sweep": check_scenario_sweep,
}


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_example(script, capsys, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    variables = runpy.run_path(str(script), run_name="__main__")
    assert capsys.readouterr().out
    CHECKS[script.stem](variables)
