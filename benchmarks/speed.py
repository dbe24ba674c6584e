"""evoldash beside HOPPET, both at 1e-6, on one thread.

The two take short turns in a worker process, so that both see the same load on the machine. Every
repeat builds a fresh input or α_s and reads all 13 flavours, inside the time measured.
"""

import argparse
import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

import evoldash as ed
from evoldash.evolution.theory import ORDERS
from tests.independent import hoppet_peer
from tests.support import FLAVOURS, LES_HOUCHES, MASSES, ROOT, distance

Q0 = LES_HOUCHES.q0
TERMS = dict(LES_HOUCHES.terms)
FEW = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 0.3, 0.5, 0.7, 0.9], [100.0]
JOBS = ("first call", "new input", "new alpha_s", "table")
# Each has a new input and α_s, on 11 x by 5 Q.
BEYOND = {"polarised": "NLO", "structure functions": "NNLO"}
# These have a new α_s, on 11 x at one Q.
NEWER = {"N3LO": "N3LO", "QED": "NNLO"}
DY = 0.11
SCALES = [2.0, 10.0, 30.0, 100.0, 1000.0]
POLARISED = dict(ed.Input.preset("polarised").terms)
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

Job = Callable[..., object]


def grid(xs: int, qs: int) -> tuple[list[float], list[float]]:
    x = [
        *np.geomspace(1e-7, 0.1, xs * 7 // 10, endpoint=False),
        *np.linspace(0.1, 0.9, xs * 3 // 10),
    ]
    return np.array(x).tolist(), np.geomspace(2, 1e4, qs).tolist()


def fresh_terms(nudge: float, terms: dict = TERMS) -> dict:
    return {
        name: [(size * (1 + nudge), a + nudge, b + nudge) for size, a, b in row]
        for name, row in terms.items()
    }


def settings(job: str, nudge: float) -> tuple[dict, float]:
    """The input's terms and α_s for one repeat."""
    terms = {"polarised": POLARISED, "QED": TERMS | {"photon": [(0.01, -0.1, 4)]}}.get(job, TERMS)
    terms = fresh_terms(nudge, terms) if job in ("new input", "table", *BEYOND) else terms
    return terms, 0.35 + (0 if job == "new input" else nudge)


def kind_of(job: str) -> str:
    return "polarised" if job == "polarised" else "unpolarised"


def ours(job: str, order: str, x: list[float], q: list[float], rtol: float = 1e-6) -> Job:
    evolver = (
        ed.Evolver(ed.Theory(order, masses=MASSES), Q0, x, q, rtol) if job == "new input" else None
    )

    def run(nudge: float) -> object:
        terms, alpha_s = settings(job, nudge)
        source = ed.Input(Q0, terms)
        if evolver:
            table = evolver(source)
        else:
            options = {"alpha_em": 0.0075} if job == "QED" else {"kind": kind_of(job)}
            theory = ed.Theory(order, alpha_s=alpha_s, masses=MASSES, **options)
            if job == "structure functions":
                return list(ed.structure_functions(source, theory, x, q, rtol).values())
            table = ed.evolve(source, theory, x, q, rtol)
        return [table[name] for name in (*FLAVOURS, "photon")[: 13 + (job == "QED")]]

    return run


def theirs(job: str, order: str, x: list[float], q: list[float]) -> Job:
    import hoppet

    loops = ORDERS.index(order) + 1
    if job == "QED":
        hoppet.SetQED(True, True, False)

    def start(dy: float = DY) -> None:
        hoppet_peer.start(hoppet, Q0, q, loops, None, MASSES, dy, kind=kind_of(job))
        if job == "structure functions":
            hoppet.StartStrFct(loops)
            hoppet.Evolve(0.35, Q0, loops, 1.0, hoppet_peer.input_function(TERMS), Q0)

    def observed(at: float, scale: float) -> list[float]:
        f = hoppet.StrFct(at, scale, scale, scale)
        f2 = f[hoppet.iF2EM]
        return [f2, f2 - 2 * at * f[hoppet.iF1EM], at * f[hoppet.iF3Wp], at * f[hoppet.iF3Wm]]

    def run(nudge: float, finer: bool = False) -> object:
        terms, alpha_s = settings(job, nudge)
        if job == "first call" or finer:
            start(DY / 3 if finer else DY)
        if job == "new input":
            hoppet.CachedEvolve(hoppet_peer.input_function(terms))
        else:
            hoppet.Evolve(alpha_s, Q0, loops, 1.0, hoppet_peer.input_function(terms), Q0)
        if job == "structure functions":
            hoppet.InitStrFct(loops, 0, 1.0, 1.0)
            return [[observed(at, scale) for scale in q] for at in x]
        return [[hoppet.Eval(at, scale) for scale in q] for at in x]

    if job != "first call":
        start()
    if job == "new input":
        hoppet.PreEvolve(0.35, Q0, loops, 1.0, Q0)
    return run


def timed(run: Job, nudges: Iterator[float], seconds: float) -> tuple[float, float, object]:
    """The median time of as many repeats as fit in `seconds`; the last nudge and result."""
    times: list[float] = []
    while not times or sum(times) < seconds:
        nudge = next(nudges)
        begin = time.perf_counter()
        values = run(nudge)
        times.append(time.perf_counter() - begin)
    return float(np.median(times)), nudge, values


def worker(job: str, order: str, output: str) -> None:
    """Writes the two times of each turn, and both errors for x ≤ 0.7."""
    x, q = grid(100, 50) if job == "table" else (FEW[0], SCALES) if job in BEYOND else FEW
    runs = theirs(job, order, x, q), ours(job, order, x, q)
    nudges = itertools.count(0, 1e-7)
    turns, seconds = (1, 0.0) if job == "first call" else (8, 0.1)
    results = [[timed(run, nudges, seconds) for run in runs] for _ in range(turns)]

    exact, trusted = ours(job, order, x, q, rtol=1e-9), np.array(x) <= 0.7
    (_, their_nudge, their_values), (_, our_nudge, our_values) = results[-1]
    pairs = [(np.moveaxis(their_values, 2, 0), exact(their_nudge)), (our_values, exact(our_nudge))]
    if job == "QED":
        # Its leptons have distributions and masses, so it is held against a finer run of its own.
        both = np.array([their_values, runs[0](their_nudge, finer=True)])[..., :15]
        pairs[0] = tuple(np.moveaxis(both, 3, 1))
    errors = [distance(*np.array(pair)[:, :, trusted]) for pair in pairs]
    Path(output).write_text(json.dumps([[[each[0] for each in turn] for turn in results], errors]))


def in_new_process(job: str, order: str) -> tuple[list, list]:
    with tempfile.NamedTemporaryFile("r") as output:
        command = [sys.executable, "-m", "benchmarks.speed", "--worker", job, order, output.name]
        subprocess.run(command, cwd=ROOT, check=True, capture_output=True)
        return json.load(output)


def compare(order: str, rounds: int) -> None:
    print(f"\n| {order} | HOPPET | evoldash | times faster (quartiles) | errors |")
    print("|---|---|---|---|---|")
    own_jobs = [job for job, own in BEYOND.items() if own == order]
    for job in NEWER if order == "new alpha_s" else (*JOBS, *own_jobs):
        own = NEWER.get(job, order)
        turns, errors = zip(*(in_new_process(job, own) for _ in range(rounds)), strict=True)
        slow, fast = np.concatenate(turns).T
        low, ratio, high = np.percentile(slow / fast, [25, 50, 75])
        checked = (f"{e:.1e}" + " (over 1e-6)" * bool(e > 1e-6) for e in np.max(errors, axis=0))
        print(
            f"| {job} | {np.median(slow) * 1e3:.1f} ms | {np.median(fast) * 1e3:.2f} ms | "
            f"{ratio:.1f} ({low:.1f} to {high:.1f}) | {', '.join(checked)} |",
            flush=True,
        )


def scaling() -> None:
    print("\n| Grid | time | peak memory |\n|---|---|---|")
    for xs, qs in ((100, 50), (1000, 50), (100, 500), (1000, 500)):
        run = ours("table", "NLO", *grid(xs, qs))
        run(0.0)
        seconds = timed(run, itertools.count(1e-7, 1e-7), 2.0)[0]
        tracemalloc.start()
        run(1e-5)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"| {xs} x by {qs} Q | {seconds * 1e3:.1f} ms | {peak / 1e6:.0f} MB |")


def importing() -> None:
    program = (
        "import time; t = time.perf_counter(); import evoldash; print(time.perf_counter() - t)"
    )
    command = [sys.executable, "-c", program]
    seconds = np.median([float(subprocess.check_output(command, cwd=ROOT)) for _ in range(21)])
    print(f"\nimport evoldash: {seconds * 1e3:.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", nargs="*", default=["NLO", "NNLO", "new alpha_s"])
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--worker", nargs=3, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.worker:
        worker(*args.worker)
    elif any(os.environ.get(name) != "1" for name in ONE_THREAD):
        # The number of threads is fixed when NumPy loads.
        command = [sys.executable, "-m", "benchmarks.speed", *sys.argv[1:]]
        subprocess.run(command, cwd=ROOT, env=os.environ | ONE_THREAD, check=True)
    else:
        for order in args.orders:
            compare(order, args.rounds)
        scaling()
        importing()


if __name__ == "__main__":
    main()
