"""Does the default method meet rtol on awkward inputs, and are its errors honest?"""

import argparse
import warnings

import numpy as np

import evoldash as ed
from evoldash.evolution.theory import ORDERS
from tests.awkward import KINDS, awkward_case
from tests.independent import hoppet_peer
from tests.support import distance, scale_of, stacked

X = np.array([*np.geomspace(1e-9, 0.1, 9), 0.3, 0.5, 0.7, 0.9, 0.97, 0.99, 0.999])
PEER_X = X[2:12]


def evolved(
    source: ed.Input, theory: ed.Theory, q: list[float], rtol: float
) -> tuple[ed.Table, bool]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return ed.evolve(source, theory, X, q, rtol), bool(caught)


def against_itself(cases: list) -> None:
    """The reference is a run at rtol = 1e-13, which lays out other contours and finer steps."""
    references = [stacked(evolved(*case, 1e-13)[0]) for case in cases]
    print(
        "| rtol | tables that warn | worst error / rtol in the rest | covered | estimate / error | "
        "median estimate |\n|---|---|---|---|---|---|"
    )
    for rtol in (1e-3, 1e-6, 1e-9):
        warned, worst, true, estimated = 0, 0.0, [], []
        for case, reference in zip(cases, references, strict=True):
            table, warns = evolved(*case, rtol)
            warned += warns
            worst = max(worst, 0 if warns else distance(stacked(table), reference) / rtol)
            active, scale = reference != 0, scale_of(reference)
            true.append((abs(stacked(table) - reference) / scale)[active])
            estimated.append((stacked(table.error) / scale)[active])
        errors, estimates = np.concatenate(true), np.concatenate(estimated)
        median, high = np.percentile(estimates / np.maximum(errors, 1e-16), [50, 90])
        print(
            f"| {rtol:.0e} | {warned} of {len(cases)} | {worst:.2f} | "
            f"{(errors <= estimates).mean():.2%} | median {median:.0f}, 90% below {high:.0f} | "
            f"{np.median(estimates):.0e} |"
        )


def against_hoppet(seeds: int) -> None:
    print("\n| Kind | from HOPPET, dy = 0.04 | HOPPET's own change from dy = 0.08 |\n|---|---|---|")
    for kind in KINDS:
        ours, theirs = 0.0, 0.0
        for seed in range(seeds):
            source, theory, q = awkward_case(kind, seed)
            found = stacked(ed.evolve(source, theory, PEER_X, q, 1e-8))
            coarse, fine = (
                hoppet_peer.evolved(source, theory, PEER_X, q, dy) for dy in (0.08, 0.04)
            )
            # Below its mass HOPPET freezes a heavy quark, where evoldash drops it.
            coarse, fine = (values * (found != 0) for values in (coarse, fine))
            ours = max(ours, distance(found, fine))
            theirs = max(theirs, distance(coarse, fine))
        print(f"| {kind} | {ours:.0e} | {theirs:.0e} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=30, help="inputs of each kind")
    parser.add_argument("--hoppet-seeds", type=int, default=2)
    args = parser.parse_args()
    against_itself(
        [awkward_case(kind, seed, ORDERS) for kind in KINDS for seed in range(args.seeds)]
    )
    if args.hoppet_seeds:
        against_hoppet(args.hoppet_seeds)


if __name__ == "__main__":
    main()
