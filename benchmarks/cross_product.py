"""Every route to a number, over random combinations of the options, against a plain quadrature."""

import argparse
import multiprocessing
from collections import defaultdict

from threadpoolctl import threadpool_limits

from tests.cross_product import Outcome, outcomes


def tried(seed: int) -> tuple[int, list[Outcome] | str]:
    try:
        with threadpool_limits(1):
            return seed, outcomes(seed)
    except Exception as error:
        return seed, repr(error)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=5000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--processes", type=int)
    parser.add_argument("--verbose", action="store_true", help="also list warnings and loose ends")
    args = parser.parse_args()
    by_route, faults = defaultdict(list), 0
    with multiprocessing.Pool(args.processes) as pool:
        for seed, found in pool.imap(tried, range(args.first, args.first + args.draws), 5):
            if isinstance(found, str):
                faults += 1
                print(f"Seed {seed} raises {found}", flush=True)
                continue
            for each in found:
                by_route[each.route].append(each)
                silent = each.is_silent_miss
                faults += silent
                if silent or (args.verbose and (each.warned or each.uncovered or each.unjudged)):
                    print(f"Seed {seed}{' misses in silence' * silent}: {each}", flush=True)

    print(
        "| Route | Draws | Refused | Warn | Worst error / rtol in the rest | Covered | "
        "Reference too rough |\n|---|---|---|---|---|---|---|"
    )
    for route, each in by_route.items():
        worst = max((one.miss for one in each if not one.warned), default=0)
        values = sum(one.values for one in each)
        covered = f"{1 - sum(one.uncovered for one in each) / values:.3%}" if values else "no bars"
        print(
            f"| {route} | {len(each)} | {sum(one.refused for one in each)} | "
            f"{sum(one.warned for one in each)} | {worst:.2f} | {covered} | "
            f"{sum(one.unjudged for one in each)} |"
        )
    print(f"\n{faults} exceptions or silent misses")
    return bool(faults)


if __name__ == "__main__":
    raise SystemExit(main())
