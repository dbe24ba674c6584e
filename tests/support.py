"""Inputs, references and measures that several tests share."""

import json
import os
from pathlib import Path

import numpy as np

import evoldash as ed

from .independent import FLAVOURS

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "tests" / "reference"
# Seconds after which any wait counts as a hang. No test has another limit on its time.
PATIENCE = int(os.environ.get("EVOLDASH_TEST_PATIENCE", 300))
MASSES = (2**0.5, 4.5, 175.0)

TOY = ed.Input.preset("toy")
LES_HOUCHES = ed.Input.preset("les-houches")
PAPER = ed.Theory.from_lambda(0.25, q_ref=2.0, solution="truncated")


def stacked(table):
    """Shape (flavours, x, q). A photon comes last."""
    names = table.dtype.names if isinstance(table, np.ndarray) else list(table)
    return np.array([table[name] for name in (*FLAVOURS, "photon")[: 13 + ("photon" in names)]])


def scale_of(values):
    """What rtol is relative to."""
    return np.maximum(abs(values), 1e-4 * abs(values).max(axis=0) + 1e-300)


def distance(values, reference):
    return (abs(values - reference) / scale_of(reference)).max()


def read_reference(name):
    """The input, theory, x, q, α_s and values of a reference case."""
    lines = (REFERENCE / f"{name}.csv").read_text().splitlines()
    case = json.loads(lines[0].removeprefix("# case:"))
    columns = np.genfromtxt(lines[3:], delimiter=",", names=True)
    columns = np.sort(columns, order=["Q", "x"])
    x, q = np.unique(columns["x"]), np.unique(columns["Q"])
    values = stacked(columns).reshape(-1, q.size, x.size).swapaxes(1, 2)
    alpha_s = columns["alpha_s"][:: x.size]
    return ed.Input(**case["input"]), ed.Theory(**case["theory"]), x, q, alpha_s, values


def integration_grid(points=241):
    """x, and weights for ∫dx/x, by the trapezoid rule in ln(x/(1−x))."""
    y, step = np.linspace(-46, 14, points, retstep=True)
    x = 1 / (1 + np.exp(-y))
    return x, step * (1 - x)
