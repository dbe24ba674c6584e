"""HOPPET as an independent check.

It keeps global state and ends the process on an error, so `evolved` runs it in a subprocess.
That starts in a fraction of the time if it need not import evoldash or SciPy.
"""

import json
import math
import subprocess
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

import numpy as np

from . import FLAVOURS

ROOT = Path(__file__).parents[2]


def input_function(terms):
    with_qed = ("", "photon", "", "", "") if "photon" in terms else ()  # leptons come last
    rows = [terms.get(name, ()) for name in (*FLAVOURS, *with_qed)]

    def xf(x, _q):
        return [sum([size * x**a * (1 - x) ** b for size, a, b in row], 0.0) for row in rows]

    return xf


def spline_function(x, values):
    """`values` has a row for each of FLAVOURS. SciPy's spline, not ours."""
    from scipy.interpolate import CubicSpline

    spline = CubicSpline(np.log(x), values, axis=1)
    return lambda at, _q: spline(math.log(max(at, x[0]))).tolist()


def knots_of(source):
    held = source.grid.by_flavour
    return source.grid.x.tolist(), [held.get(n, 0 * source.grid.x).tolist() for n in FLAVOURS]


def start(hoppet, q0, q, loops, nf, masses, dy, y_max=16.2, kind="unpolarised", scheme="pole"):
    if nf:
        hoppet.SetFFN(nf)
    else:
        # HOPPET gives a scale on a mass the upper nf.
        set_masses = hoppet.SetPoleMassVFN if scheme == "pole" else hoppet.SetMSbarMassVFN
        set_masses(*(min(mass, 1e10 + i) * (1 + 1e-12) for i, mass in enumerate(masses)))
    kinds = {"unpolarised": hoppet.factscheme_MSbar, "polarised": hoppet.factscheme_PolMSbar}
    low, high = min(q0, *q), max(q0, *q)
    hoppet.StartExtended(y_max, dy, low, high, dy / 4, loops, -6, kinds[kind])


def read(hoppet, x, q):
    """Shape (13, x, q)."""
    return np.moveaxis([[hoppet.Eval(at, scale) for scale in q] for at in x], 2, 0)


def evolved(source, theory, x, q, dy=0.08):
    job = {"q0": source.q0, "x": list(x), "q": list(q), "dy": dy}
    job |= {"knots": knots_of(source)} if source.grid else {"terms": dict(source.terms)}
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder) / "values.npy"
        command = [sys.executable, "-m", __name__, result]
        text = json.dumps(job | asdict(theory))
        subprocess.run(command, input=text, text=True, cwd=ROOT, check=True, capture_output=True)
        return np.load(result)


def _main():
    import hoppet

    job = json.load(sys.stdin)
    loops = ["LO", "NLO", "NNLO", "N3LO"].index(job["order"]) + 1
    q0, y_max = job["q0"], 0.5 - np.log(min(job["x"]))
    flavours, options = (job["nf"], job["masses"]), (job["kind"], job["mass_scheme"])
    start(hoppet, q0, job["q"], loops, *flavours, job["dy"], y_max, *options)
    ratio = job.get("mu_r_ratio", 1.0)
    xf = spline_function(*job["knots"]) if "knots" in job else input_function(job["terms"])
    hoppet.Evolve(job["alpha_s"], job["q_ref"], loops, ratio, xf, q0)
    np.save(sys.argv[1], read(hoppet, job["x"], job["q"]))


if __name__ == "__main__":
    _main()
