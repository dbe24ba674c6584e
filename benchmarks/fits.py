"""How often Kosower's contour is missing or poor on the fits to published sets."""

import argparse
import itertools
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np

import evoldash as ed
from evoldash.studies.contour import study_contour
from evoldash.studies.integrand import Integrand, reference_value
from evoldash.studies.verdict import FAIR_NODES
from evoldash.tables.evolved import Evolved

NAMES = ("uv", "dv", "g", "singlet", "ubar", "s", "c")
X = (1e-5, 1e-4, 1e-3, 0.01, 0.1, 0.3, 0.5, 0.7)


class Case(NamedTuple):
    name: str
    x: float
    off: float  # the fit's result over the grid's, less 1
    nodes: float  # NaN without a contour


def cases(path, q0=2.0, q=10.0, names=NAMES, points=X, member=0) -> list[Case]:
    """Those in which the evolved grid is positive."""
    source, theory = ed.Input.from_lhapdf(path, q0, member), ed.Theory.from_lhapdf(path, member)
    table, found = ed.evolve(source, theory, points, q), []
    for name, (i, x) in itertools.product(names, enumerate(points)):
        if (exact := table[name][i, 0]) > 0:
            integrand = Integrand(Evolved(source.analytic_at(x), theory, name, q), x)
            try:
                nodes = study_contour(integrand, "kosower").needed or np.inf
            except ed.ContourError:
                nodes = np.nan
            found.append(Case(name, x, reference_value(integrand)[0] / exact - 1, nodes))
    return found


def row(title: str, found: list[Case]) -> str:
    off, nodes = np.array([case[2:] for case in found]).T
    shares = (np.isnan(nodes), nodes > FAIR_NODES, abs(off) < 0.01)
    return f"| {title} | {len(found)} | {' | '.join(f'{each.mean():.1%}' for each in shares)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", help="folders, archives or names")
    parser.add_argument("--q0", type=float, default=2.0)
    parser.add_argument("--q", type=float, default=10.0)
    args = parser.parse_args()
    warnings.simplefilter("always")
    print("| Set | Cases | No contour | Poor | Within 1% of the grid |\n|---|---|---|---|---|")
    everything = []
    for path in args.sets:
        everything += (found := cases(path, args.q0, args.q))
        print(row(Path(path).name, found), flush=True)
    print(row("All", everything))


if __name__ == "__main__":
    main()
