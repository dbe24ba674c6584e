"""How well Kosower's contour does on fits: to published sets, or to presets given as grids."""

import argparse
import itertools
import tempfile
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

import evoldash as ed
from evoldash.inputs.presets import PRESET_KINDS
from evoldash.qcd.flavours import FLAVOURS
from evoldash.studies.contours.integrand import Integrand, reference_value
from evoldash.studies.contours.study import FAIR_NODES, study_contour
from evoldash.tables.distribution import Evolved

NAMES = ("uv", "dv", "g", "singlet", "ubar", "s", "c")
X = (1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5, 0.7)


class Case(NamedTuple):
    name: str
    x: float
    off: float  # the fit's result over the grid's, less 1
    nodes: float  # NaN without a contour


def nodes_needed(source, theory, name: str, x: float, q: float) -> float:
    """For 2e-4. It is infinite if none suffice, and NaN without a contour."""
    integrand = Integrand(Evolved(source.analytic_at(x), theory, name, q), x)
    try:
        return study_contour(integrand, "kosower").needed or np.inf
    except ed.ContourError:
        return np.nan


def cases(path, q0=2.0, q=10.0, names=NAMES, points=X, member=0, kind=None) -> list[Case]:
    """Those within the grid. Of unpolarised sets, those in which the evolved grid is positive."""
    source = ed.Input.from_lhapdf(path, q0, member)
    theory = ed.Theory.from_lhapdf(path, member, kind)
    points = [x for x in points if x >= source.known_from]
    table, found = ed.evolve(source, theory, points, q), []
    for name, (i, x) in itertools.product(names, enumerate(points)):
        if (exact := table[name][i, 0]) > 0 or (exact and theory.kind != "unpolarised"):
            value = reference_value(Integrand(Evolved(source.analytic_at(x), theory, name, q), x))
            found.append(
                Case(name, x, value[0] / exact - 1, nodes_needed(source, theory, name, x, q))
            )
    return found


def as_function(source, _theory):
    rows = {name: source.terms.get(name, ()) for name in FLAVOURS}
    return ed.Input.from_function(
        lambda x: {n: sum(w * x**a * (1 - x) ** b for w, a, b in row) for n, row in rows.items()},
        source.q0,
    )


def as_set(source, theory):
    with tempfile.TemporaryDirectory() as folder:
        path = ed.write_lhapdf(Path(folder, "Preset"), source, theory, q_max=1.2 * source.q0)
        return ed.Input.from_lhapdf(path, source.q0)


def keeps_up(preset: str, as_grid, draws: int, seed: int = 0) -> list[bool]:
    """Whether the grid needs at most one node more, wherever the formula's contour does serve."""
    random, formula, kind = (
        np.random.default_rng(seed),
        ed.Input.preset(preset),
        PRESET_KINDS[preset],
    )
    grid, found = as_grid(formula, ed.Theory(kind=kind)), []
    for name in itertools.islice(itertools.cycle(("uv", "dv", "g")), draws):
        theory = ed.Theory(random.choice(["LO", "NLO", "NNLO"]), kind=kind)
        x, q = np.exp(random.uniform(np.log([2e-6, 3]), np.log([0.4, 1000])))
        if (own := nodes_needed(formula, theory, name, x, q)) < np.inf:
            found.append(bool(nodes_needed(grid, theory, name, x, q) <= own + 1))
    return found


def row(title: str, found: list[Case]) -> str:
    off, nodes = np.array([case[2:] for case in found]).T
    shares = (np.isnan(nodes), nodes > FAIR_NODES, abs(off) < 0.01, abs(off) < 2e-4)
    return f"| {title} | {len(found)} | {' | '.join(f'{each.mean():.1%}' for each in shares)} |"


def presets(draws: int) -> None:
    print("| Preset | Cases | As a function | As a set |\n|---|---|---|---|")
    for preset in PRESET_KINDS:
        found = [keeps_up(preset, as_grid, draws) for as_grid in (as_function, as_set)]
        shares = " | ".join(f"{np.mean(each):.0%}" for each in found)
        print(f"| {preset} | {len(found[0])} | {shares} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", help="folders, archives or names; without, the presets")
    parser.add_argument("--q0", type=float, default=2.0)
    parser.add_argument("--q", type=float, default=10.0)
    parser.add_argument("--kind")
    parser.add_argument("--draws", type=int, default=90, help="for each preset")
    args = parser.parse_args()
    warnings.simplefilter("always")
    if not args.sets:
        return presets(args.draws)
    print("| Set | Cases | No contour | Poor | Within 1% of the grid | Within 2e-4 |")
    print("|---|---|---|---|---|---|")
    everything = []
    for path in args.sets:
        everything += (found := cases(path, args.q0, args.q, kind=args.kind))
        print(row(Path(path).name, found), flush=True)
    print(row("All", everything))


if __name__ == "__main__":
    main()
