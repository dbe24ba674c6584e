"""Tuned rules on the presets and on fits to published sets, beside Kosower's counts."""

import argparse
import itertools
import time
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

import evoldash as ed
from evoldash.inputs.presets import PRESET_KINDS
from evoldash.mellin.contours import gauss_laguerre
from evoldash.studies.contours.integrand import single
from evoldash.studies.contours.study import COUNTS, first_that_stays
from tests.support import MASSES

SCALES = np.geomspace(3, 1000, 6)
BETWEEN = (4.0, 17.0, 300.0)
X = (1e-7, 1e-5, 1e-3, 0.1, 0.5, 0.9)
WIDE = (1e-5, 0.7)


def problems(paths):
    """Name, input, theory and distribution."""
    theory = ed.Theory(alpha_s=0.118, q_ref=91.1876, masses=MASSES)
    pairs = [
        (name, ed.Input.preset(name), theory)
        for name, kind in PRESET_KINDS.items()
        if kind == theory.kind
    ]
    for path in paths:
        fit = ed.Input(2, ed.Input.from_lhapdf(path).terms)
        pairs.append((Path(path).name, fit, ed.Theory.from_lhapdf(path)))
    for (title, source, own), order, name in itertools.product(
        pairs, ("NLO", "NNLO"), ("uv", "g", "s", "c")
    ):
        yield f"{title} {order} {name}", source, replace(own, order=order), name


def nudged(source, theory):
    """As between two steps of a fit: α_s by 1%, each power of x by 0.02, and of 1 − x by 0.1."""
    terms = {n: [(w, a + 0.02, b + 0.1) for w, a, b in row] for n, row in source.terms.items()}
    return ed.Input(source.q0, terms), replace(theory, alpha_s=1.01 * theory.alpha_s)


def exact(each, x):
    """The values, and what errors are relative to."""
    around = np.power.outer(x, [1, 0.95, 1.05])
    values = np.array([ed.invert(m, around.ravel(), 1e-8).values.reshape(-1, 3) for m in each])
    return values[..., 0], abs(values).max(axis=-1)


def worst(rule, source, theory, name):
    """On x and Q that the rule has not seen."""
    x = np.exp(-np.geomspace(*-np.log(rule.x_range), 23))
    each = [ed.evolved_moments(source, theory, name, q) for q in BETWEEN]
    values, scale = exact(each, x)
    return (
        abs([(rule.weights(x) * m(rule.z)).imag.sum(axis=1) for m in each] - values) / scale
    ).max()


def kosower_errors(each, x):
    """For each of COUNTS, over the same scales and at this x alone. NaN without a contour."""
    try:
        parabola = single(each[0].parabolas(np.array([x]), 100.0))
    except ed.ContourError:
        return np.full(len(COUNTS), np.nan)
    rules = [gauss_laguerre(parabola, n) for n in COUNTS]
    z, (values, scale) = np.concatenate([rule.z for rule in rules]), exact(each, [x])
    weights = np.concatenate([rule.weights for rule in rules]) * x ** (1 - z)
    starts = np.cumsum([0, *COUNTS[:-1]])
    sums = np.add.reduceat((weights * type(each[0]).together(each, 1e-8)(z)).imag, starts, axis=1)
    return np.nan_to_num(abs(sums - values) / scale, nan=np.inf).max(axis=0)


def summary(counts):
    most = np.percentile(counts, [50, 95, 100], method="higher")
    return " | ".join(f"{n:g}" if n < np.inf else "none" for n in most)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", help="folders, archives or names")
    parser.add_argument("--wide", action="store_true", help="one rule for 1e-5 ≤ x ≤ 0.7 instead")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    points, tolerances = ([WIDE], [2e-4]) if args.wide else (X, [2e-4, 1e-6])
    rows = {rtol: [] for rtol in tolerances}
    for title, source, theory, name in problems(args.sets):
        each = [ed.evolved_moments(source, theory, name, q) for q in SCALES]
        for x in points:
            theirs = np.full(len(COUNTS), np.nan) if args.wide else kosower_errors(each, x)
            for rtol in tolerances:
                rule = ed.tune(each, x, rtol)
                nodes = rule.nodes if rule.error <= rtol else np.inf
                if nodes > (24 if args.wide else 16):
                    print(f"{title}, x = {x}, rtol = {rtol:g}: {rule}", flush=True)
                errors = (
                    worst(rule, *pair, name) for pair in ((source, theory), nudged(source, theory))
                )
                begin = time.process_time()
                ed.tune(each[1], x, rtol) if x in (1e-3, 0.5) else None
                alone = time.process_time() - begin if x in (1e-3, 0.5) else np.nan
                kosower = first_that_stays(COUNTS, theirs, rtol) or np.inf
                rows[rtol].append((nodes, kosower, *(e / rtol for e in errors), alone))
    for rtol, found in rows.items():
        nodes, kosower, between, moved, alone = np.array(found).T
        aim = 24 if args.wide else 6 if rtol > 1e-5 else 9
        print(f"\n| {len(nodes)} at {rtol:g} | median | 95% | most | up to {aim} | none |")
        for title, counts in (("tuned", nodes), ("Kosower", kosower))[: 1 if args.wide else 2]:
            shares = f"{np.mean(counts <= aim):.1%} | {np.mean(counts == np.inf):.1%}"
            print(f"| {title} | {summary(counts)} | {shares} |")
        for title, off in (("In between", between), ("Nudged", moved)):
            print(
                f"{title}: {np.mean(off <= 1):.0%} within rtol, 95% within "
                f"{np.percentile(off, 95):.1f} times, all within {off.max():.1f}"
            )
        if not args.wide:
            print(f"Tuning for one Q: median {np.nanmedian(alone):.2f} s of processor time")


if __name__ == "__main__":
    main()
