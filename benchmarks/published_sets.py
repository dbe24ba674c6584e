"""Our evolution of published sets against HOPPET's of the same spline, and against their grids."""

import argparse
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

import evoldash as ed
from evoldash.formats.lhapdf.reader import read_set
from tests.independent import hoppet_peer
from tests.support import distance, stacked

PEER_X = [1e-5, 1e-4, 1e-3, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5]


def mismatches(path: str) -> dict[str, float]:
    """From the knot nearest 2.5 GeV to that nearest 100 GeV, relative, for 1e-4 < x < 0.5."""
    published = read_set(path)
    source, q = published.source(published.grid.nearest_knot(2.5)), published.grid.nearest_knot(100)
    x, theirs = published.grid.at(q)
    inside = (x > 1e-4) & (x < 0.5)
    ours = ed.evolve(source, published.theory(), x[inside], q)
    return {n: abs(ours[n][:, 0] / y[inside] - 1).max() for n, y in theirs.items() if y.any()}


def against_hoppet(path: str, dy: float = 0.025) -> tuple[float, float]:
    """From 2 to 100 GeV: our distance from HOPPET, and HOPPET's own from its run at twice `dy`."""
    source, theory = ed.Input.from_lhapdf(path), ed.Theory.from_lhapdf(path)
    # Given at Q0, α_s needs no matching downwards, which the two codes do differently.
    theory = replace(theory, alpha_s=theory.alpha_s_at(2).item(), q_ref=2)
    fine, coarse = (hoppet_peer.evolved(source, theory, PEER_X, [100], d) for d in (dy, 2 * dy))
    return distance(stacked(ed.evolve(source, theory, PEER_X, 100)), fine), distance(coarse, fine)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+", help="folders, archives or names")
    warnings.simplefilter("always")
    print("| Set | From HOPPET | HOPPET's own change | Grid: g, u, d, ū | Grid: all flavours |")
    print("|---|---|---|---|---|")
    for path in parser.parse_args().sets:
        off = mismatches(path)
        four = max(off[name] for name in ("g", "u", "d", "ubar"))
        figures = (*against_hoppet(path), four, np.max([*off.values()]))
        print(
            f"| {Path(path).name} | {' | '.join(f'{each:.1e}' for each in figures)} |", flush=True
        )


if __name__ == "__main__":
    main()
