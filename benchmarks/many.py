"""Many inputs and whole sets, beside HOPPET's cached evolution in the same run, on one thread."""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import evoldash as ed
from evoldash.formats.lhapdf.whole import read_whole
from evoldash.tables.ensemble import ErrorType, evolve_members
from tests.independent import hoppet_peer
from tests.support import FLAVOURS, MASSES

from .speed import FEW, ONE_THREAD, Q0, fresh_terms

TURNS = 7


def seconds(run: Callable[[], object]) -> float:
    begin = time.perf_counter()
    run()
    return time.perf_counter() - begin


def report(job: str, times: list[tuple[float, float]]) -> None:
    slow, fast = np.array(times).T
    low, ratio, high = np.percentile(slow / fast, [25, 50, 75])
    print(
        f"| {job} | {np.median(slow) * 1e3:.1f} ms | {np.median(fast) * 1e3:.3f} ms | "
        f"{ratio:.0f} ({low:.0f} to {high:.0f}) |",
        flush=True,
    )


def cached_hoppet(theory: ed.Theory, q0: float, x: list[float]) -> Callable[[list], float]:
    """Gives the time for each of some input functions."""
    import hoppet

    hoppet_peer.start(hoppet, q0, FEW[1], theory.loops, None, theory.masses, dy=0.11)
    hoppet.PreEvolve(theory.alpha_s_at(q0).item(), q0, theory.loops, 1.0, q0)

    def run(functions: list) -> None:
        for function in functions:
            hoppet.CachedEvolve(function)
            [hoppet.Eval(at, FEW[1][0]) for at in x]

    return lambda functions: seconds(lambda: run(functions)) / len(functions)


def analytic() -> None:
    theory = ed.Theory(masses=MASSES)
    theirs, evolver, times = cached_hoppet(theory, Q0, FEW[0]), ed.Evolver(theory, Q0, *FEW), []
    for turn in range(TURNS):
        terms = [fresh_terms(1e-4 * (100 * turn + i)) for i in range(100)]

        def ours(terms: list = terms) -> object:
            tables = evolver.many(ed.Input(Q0, each) for each in terms)
            return [[table[name] for name in FLAVOURS] for table in tables]

        times.append((theirs([*map(hoppet_peer.input_function, terms[:10])]), seconds(ours) / 100))
    report("Each of 100 analytic inputs", times)


def members(path: str) -> None:
    """The members at hand are repeated. A further member is the step from 100 of them to 300."""
    whole = read_whole(path, 2.0)
    held, x = list(whole.members.values()), [at for at in FEW[0] if at >= 1e-6]
    theirs, times = cached_hoppet(held[0].theory, 2.0, x), []
    functions = [hoppet_peer.spline_function(*hoppet_peer.knots_of(m.source)) for m in held[:3]]

    def ours(count: int) -> float:
        chosen = {number: held[number % len(held)] for number in range(count)}
        return seconds(lambda: evolve_members(chosen, ErrorType("replicas", count), x, FEW[1]))

    for _ in range(TURNS):
        times.append((theirs(functions), (ours(300) - ours(100)) / 200))
    report(f"Each further member of {Path(path).name}", times)


def large_set(path: str, count: int) -> None:
    """A set of links to the members at hand, on 100 x by 10 Q."""
    (info,), files = Path(path).glob("*.info"), sorted(Path(path).resolve().glob("*.dat"))
    with tempfile.TemporaryDirectory() as folder:
        keys = f"\nNumMembers: {count}\nErrorType: replicas\n"
        Path(folder, "Large.info").write_text(info.read_text() + keys)
        for number in range(count):
            Path(folder, f"Large_{number:04d}.dat").symlink_to(files[number % len(files)])
        grid = np.geomspace(1e-5, 0.9, 100), np.geomspace(3, 300, 10)
        spent = seconds(lambda: ed.evolve_set(folder, *grid))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3
    print(f"| {count} members of {Path(path).name} | {spent:.1f} s | {peak:.0f} MB |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="*", help="folders")
    parser.add_argument("--counts", nargs="*", type=int, default=[100, 1000])
    parser.add_argument("--worker", nargs="+", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.worker:
        job, *rest = args.worker
        jobs = {
            "analytic": analytic,
            "members": members,
            "large": lambda p, n: large_set(p, int(n)),
        }
        return jobs[job](*rest)

    def in_new_process(*job: str) -> None:
        command = [sys.executable, "-m", "benchmarks.many", "--worker", *job]
        done = subprocess.run(command, env=os.environ | ONE_THREAD, capture_output=True, text=True)
        rows = [line for line in done.stdout.splitlines() if line.startswith("| ")]
        print(*rows or [done.stderr], sep="\n", flush=True)

    print("| NLO, or the set's order | HOPPET | evoldash | times faster (quartiles) |")
    print("|---|---|---|---|")
    in_new_process("analytic")
    for path in args.sets:
        in_new_process("members", path)
    print("\n| Read and evolved | time | peak memory of the process |\n|---|---|---|")
    for path in args.sets[:1]:
        for count in args.counts:
            in_new_process("large", path, str(count))


if __name__ == "__main__":
    main()
