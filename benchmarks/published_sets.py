"""Our evolution of published sets against their own grids."""

import argparse
import warnings
from pathlib import Path

import evoldash as ed
from evoldash.formats.lhapdf.reader import read_set


def mismatches(path: str) -> tuple[ed.Input, dict[str, float]]:
    """From the knot nearest 2.5 GeV to that nearest 100 GeV, relative, for 1e-4 < x < 0.5."""
    published = read_set(path)
    source, q = published.source(published.grid.nearest_knot(2.5)), published.grid.nearest_knot(100)
    x, theirs = published.grid.at(q)
    inside = (x > 1e-4) & (x < 0.5)
    ours = ed.evolve(source, published.theory(), x[inside], q)
    return source, {name: abs(ours[name][:, 0] / y[inside] - 1).max() for name, y in theirs.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", help="folders, archives or names")
    warnings.simplefilter("always")
    print("| Set | Fit | g, u, d, ū | All flavours |\n|---|---|---|---|")
    for path in parser.parse_args().sets:
        source, off = mismatches(path)
        four, worst = max(off[name] for name in ("g", "u", "d", "ubar")), max(off, key=off.get)
        print(f"| {Path(path).name} | {source.fit} | {four:.1e} | {off[worst]:.1e} ({worst}) |")


if __name__ == "__main__":
    main()
