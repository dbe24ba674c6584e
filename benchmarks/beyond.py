"""Options, other kinds and observables against their tables, and sets against their grids."""

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

import evoldash as ed
from evoldash.formats.lhapdf.reader import read_set
from evoldash.studies.sets.self_check import mismatch
from tests.support import distance, read_reference, stacked
from tests.tables.test_beyond import named, read_observables
from tests.tables.test_options import CASES


def of_evolution(name: str, folder: str = "beyond") -> float:
    source, theory, x, q, _, expected = read_reference(f"{folder}/{name}")
    judged = (x <= 0.7) & (x >= 0.01 * name.startswith("tl"))
    return distance(stacked(ed.evolve(source, theory, x[judged], q)), expected[:, judged])


def of_observables(name: str) -> float:
    source, theory, columns, sqrt_s = read_observables(name)
    if sqrt_s:
        found = ed.luminosities(source, theory, sqrt_s, columns["Q"])
    else:
        columns = columns[columns["x"] <= 0.7]
        found = ed.structure_functions(source, theory, *(np.unique(columns[n]) for n in "xQ"))
    return max(abs(found[n].T.ravel() / columns[n] - 1).max() for n in found if columns[n].any())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", type=Path)
    paths = parser.parse_args().sets
    print("| Tables | How many | Largest difference |\n|---|---|---|")
    for prefix in ("pol", "tl", "dis", "g1", "lumi"):
        measure = of_evolution if prefix in ("pol", "tl") else of_observables
        found = [measure(name) for name in named(f"{prefix}_*")]
        print(f"| `{prefix}` | {len(found)} | {max(found):.1e} |")
    for name in CASES:
        print(f"| `{name}` | 1 | {of_evolution(name, 'options'):.1e} |")
    print("\n| Set | Kind | From, to (GeV) | Exact | Truncated |\n|---|---|---|---|---|")
    for published in map(read_set, paths):
        theory = published.bare_theory(published.kind)
        both = [
            mismatch(published.grid, replace(theory, solution=s)) for s in ("exact", "truncated")
        ]
        cells = " | ".join(f"{each.off.max():.1e}" for each in both)
        scales = f"{both[0].low:.3g}, {both[0].high:.3g}"
        print(f"| {published.name} | {theory.kind} | {scales} | {cells} |")


if __name__ == "__main__":
    main()
