"""Writing an evolved input as a set."""

import itertools
import math
import os
import re
from pathlib import Path
from typing import Any

import numpy as np

from ... import checks
from ...arrays import Real
from ...errors import ExistingFileError, InputError
from ...evolution.theory import ORDERS, Theory
from ...inputs.source import Input
from ...tables.evolve import evolve
from ..placing import check_free, placed
from .member import PDG_IDS, SEPARATOR
from .reader import MASS_KEYS, OWN_NUMBERS, OWN_OPTIONS, Z_MASS

_NEVER = 1e10  # the mass of a quark that never becomes active


def write_lhapdf(
    folder: str | os.PathLike[str],
    source: Input,
    theory: Theory,
    *,
    q_max: float = 1e5,
    overwrite: bool = False,
) -> Path:
    """Writes a set of one member, for 1e-9 ≤ x ≤ 1 and q0 ≤ Q ≤ `q_max`.

    `folder` is the set's own folder, and its last part the set's name. `overwrite` replaces an
    earlier set of that name, but no other folder.
    """
    checks.instance("source", source, Input)
    checks.instance("theory", theory, Theory)
    q_max = checks.number("q_max", q_max, 1.001 * source.q0, _NEVER / 10)
    folder = checks.path("folder", folder).resolve()
    _check_target(folder, overwrite)

    x, nf = _x_knots(), theory.nf_at(_NEVER)
    ids = {name: pdg for name, pdg in PDG_IDS.items() if name == "g" or abs(pdg) <= nf}
    lines, scales, couplings = ["PdfType: central", "Format: lhagrid1", SEPARATOR], [], []
    for low, high in _ranges(source.q0, q_max, theory):
        q = _q_knots(low, high)
        tables = (
            evolve(source, theory, x[:-1], q[0], at_mass="upper"),
            evolve(source, theory, x[:-1], q[1:]),
        )
        grid = np.concatenate([[table[name] for name in ids] for table in tables], axis=2)
        rows = np.vstack([grid.reshape(len(ids), -1).T, np.zeros((q.size, len(ids)))])
        lines += [*(" ".join(f"{knot:.16e}" for knot in knots) for knots in (x, q))]
        lines.append(" ".join(map(str, ids.values())))
        lines += [" ".join(f"{value:.8e}" for value in row) for row in rows.tolist()]
        lines.append(SEPARATOR)
        scales += q.tolist()
        couplings += [value for table in tables for value in table.alpha_s.tolist()]

    info = _info(source, theory, x, list(ids.values()), scales, couplings)
    with placed(folder) as new:
        new.mkdir()
        text = "".join(f"{key}: {_yaml(value)}\n" for key, value in info.items())
        (new / f"{folder.name}.info").write_text(text, encoding="ascii")
        (new / f"{folder.name}_0000.dat").write_text("\n".join(lines) + "\n", encoding="ascii")
    return folder


def _check_target(folder: Path, overwrite: bool) -> None:
    if not re.fullmatch(r"\w[\w.+-]*", folder.name, re.ASCII):
        raise InputError(
            f"folder: {folder.name!r} cannot name a set; use letters, digits and _ . + - only."
        )
    held = [each.name for each in folder.iterdir()] if folder.is_dir() else None
    if held != []:
        check_free(folder, overwrite)
    ours = re.compile(rf"{re.escape(folder.name)}(\.info|_\d{{4}}\.dat)")
    if folder.is_file() or not all(map(ours.fullmatch, held or ())):
        raise ExistingFileError(f"{folder} is more than a set of that name, so it is not replaced.")


def _ranges(q0: float, q_max: float, theory: Theory) -> list[tuple[float, float]]:
    """Of the blocks. One too thin to hold knots is left out."""
    edges = [q0, *(mass for mass in theory.masses or () if q0 < mass < q_max), q_max]
    return [(low, high) for low, high in itertools.pairwise(edges) if high > low * (1 + 1e-7)]


def _x_knots() -> Real:
    """Even in ln x at small x, and in x at large x."""
    fine = np.geomspace(1e-9, 1, 100_000)
    measure = np.log(fine) + 12 * fine
    return np.exp(np.interp(np.linspace(measure[0], measure[-1], 240), measure, np.log(fine)))


def _q_knots(low: float, high: float) -> Real:
    """Even in ln ln Q, but closer at the ends, where readers know the slope less well.

    They are closest at the lower end, where a heavy quark starts from zero.
    """
    unit = min(0.25, low / 2)
    start, stop = (math.log(math.log(q / unit)) for q in (low, high))
    even = np.ones(max(math.ceil(32 * (stop - start)), 4))
    steps = np.concatenate([[0], 1.15 ** np.arange(-24, 0), even, 1.5 ** -np.arange(1, 4)])
    fractions = steps.cumsum() / steps.sum()
    knots = unit * np.exp(np.exp(start + (stop - start) * fractions))
    knots[[0, -1]] = low, high
    return knots


def _info(
    source: Input,
    theory: Theory,
    x: Real,
    ids: list[int],
    scales: list[float],
    couplings: list[float],
) -> dict[str, Any]:
    nf, order = theory.nf_at(_NEVER), ORDERS.index(theory.order)
    masses = theory.masses or [0.0 if quark <= nf else _NEVER for quark in (4, 5, 6)]
    return {
        "SetDesc": f"Evolved at {theory.order} from Q0 = {source.q0:g} GeV by evoldash",
        "Authors": "Written by evoldash",
        "Reference": "D. A. Kosower, Evolution of Parton Distributions (1997)",
        "Format": "lhagrid1",
        "DataVersion": 1,
        "NumMembers": 1,
        "SetIndex": 0,
        "Particle": 2212,
        "Flavors": ids,
        "OrderQCD": order,
        "FlavorScheme": "fixed" if theory.nf else "variable",
        "NumFlavors": nf,
        "ErrorType": "replicas",
        "XMin": float(x[0]),
        "XMax": 1.0,
        "QMin": scales[0],
        "QMax": scales[-1],
        "MZ": Z_MASS,
        **dict.fromkeys(("MUp", "MDown", "MStrange"), 0.0),
        **{key: min(mass, _NEVER) for key, mass in zip(MASS_KEYS, masses, strict=True)},
        "AlphaS_MZ": theory.alpha_s_at(Z_MASS).item(),
        "AlphaS_OrderQCD": order,
        "AlphaS_Type": "ipol",
        "AlphaS_Qs": scales,
        "AlphaS_Vals": couplings,
        **{key: getattr(theory, name) for name, key in (OWN_OPTIONS | OWN_NUMBERS).items()},
    }


def _yaml(value: Any) -> str:
    """Floats always get a point and a signed exponent, which every YAML reader takes for one."""
    if isinstance(value, list):
        return f"[{', '.join(map(_yaml, value))}]"
    if isinstance(value, float):
        return np.format_float_scientific(value, trim="0")
    return f'"{value}"' if " " in str(value) else str(value)
