"""Sets that obey a theory, until a test alters them."""

import math
from dataclasses import replace
from functools import cache

import numpy as np

import evoldash as ed
from evoldash.errors import collected_warnings

X = np.append(np.geomspace(1e-5, 0.1, 30)[:-1], np.linspace(0.1, 1, 31))
Q = (1.6, 2.0, 2.5, 4.0, 6.0, 10.0, 30.0, 100.0)
IDS = (-5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 21)
NAMES = {0: "g", 21: "g", 22: "photon", **dict(enumerate("duscb", 1))}
NAMES |= {-pdg: f"{quark}bar" for pdg, quark in enumerate("duscb", 1)}
NLO = ed.Theory(alpha_s=0.118, q_ref=91.1876, masses=(1.3, 4.75, math.inf))
FF = replace(NLO, kind="time-like")
INFO = {"OrderQCD": 1, "FlavorScheme": "variable", "NumFlavors": 5, "AlphaS_MZ": 0.118}
INFO |= {"MCharm": 1.3, "MBottom": 4.75, "MTop": 172}
LIGHT = {
    "g": [(1.7, -0.1, 5)],
    "u": [(5, 0.8, 3), (0.2, -0.1, 7)],
    "d": [(3, 0.8, 4), (0.2, -0.1, 6)],
    "ubar": [(0.2, -0.1, 7)],
    "dbar": [(0.2, -0.1, 6)],
}
CHARMED = LIGHT | {"c": [(0.4, 2, 3)], "cbar": [(0.3, 2, 3)]}
WITH_PHOTON = LIGHT | {"photon": [(0.02, -0.1, 4)]}
SOURCE = ed.Input(1.3, LIGHT)


@cache
def _table(source, theory, x, q):
    with collected_warnings():
        return ed.evolve(source, theory, x, q, rtol=1e-5)


def made(
    folder, theory=NLO, source=SOURCE, ids=IDS, x=X, blocks=(Q,), heads=("",), change=None, **keys
):
    """`change(name, x, q, values)` takes arrays. A key given as None is left out."""
    folder = folder / "Made"
    folder.mkdir(parents=True, exist_ok=True)
    info = INFO | {"NumMembers": len(heads)} | keys
    text = "".join(f"{key}: {value}\n" for key, value in info.items() if value is not None)
    (folder / "Made.info").write_text(text, "utf-8")
    grid = ""
    for q in blocks:
        table = _table(source, theory, tuple(x), tuple(q))
        columns = [(NAMES[pdg], table[NAMES[pdg]]) for pdg in ids]
        values = [change(n, x[:, None], np.array(q), y) if change else y for n, y in columns]
        rows = [x, q, ids, *np.reshape(values, (len(ids), -1)).T]
        grid += "".join(" ".join(f"{n:.12g}" for n in row) + "\n" for row in rows) + "---\n"
    for number, head in enumerate(heads):
        (folder / f"Made_{number:04}.dat").write_text(f"Format: lhagrid1\n{head}---\n{grid}")
    return folder


def said(call):
    with collected_warnings() as texts:
        return call(), " ".join(texts)


def evolved(path, x, q, q0=2.0, **changes):
    """Its warnings are in the table's cautions."""
    with collected_warnings():
        return ed.evolve(
            ed.Input.from_lhapdf(path, q0), ed.Theory.from_lhapdf(path, **changes), x, q
        )


def alpha_s_table(alpha_s=0.118, scales=(1.6, 2, 4, 10, 30, 60, 150, 1000)):
    values = replace(NLO, alpha_s=alpha_s).alpha_s_at(scales).tolist()
    return {"AlphaS_Type": "ipol", "AlphaS_Qs": list(scales), "AlphaS_Vals": values}
