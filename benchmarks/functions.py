"""How `ed.invert` does on random functions with a known inverse, and how often it calls them."""

import argparse

import numpy as np

from tests.random_transforms import FAMILIES, Outcome, draw, outcome
from tests.transforms import power_law


def row(name: str, given: list[Outcome], misjudged: list[Outcome]) -> str:
    def worst(found: list[Outcome]) -> str:
        return f"{max((each.worst for each in found if not each.said), default=0):.2g}"

    def warned(found: list[Outcome]) -> int:
        return sum(bool(each.said) for each in found)

    covered = np.nanmean([each.covered for each in given])
    calls = np.median([each.evaluations for each in given])
    return (
        f"| {name} | {warned(given)} | {worst(given)} | {covered:.1%} | {calls:,.0f} "
        f"| {warned(misjudged)} | {worst(misjudged)} |"
    )


def beta_costs(x: list[np.ndarray]) -> list[int]:
    powers = [(a, b) for a in (-1.5, -0.5, 0, 0.8) for b in (0.5, 3, 7, 20)]
    return [outcome(power_law(a, b, x=each), 1e-6).evaluations for a, b in powers for each in x]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--draws", type=int, default=50, help="from each family")
    seeds = range(parser.parse_args().draws)
    one = beta_costs([np.array([x]) for x in (1e-9, 1e-5, 1e-3, 0.1, 0.5, 0.9, 0.99)])
    many = beta_costs([np.geomspace(1e-5, 0.9, 100), np.linspace(0.01, 0.99, 100)])
    print(f"Beta function: {min(one)} to {max(one)} for one x, {min(many)} to {max(many)} for 100")
    print("| Family | Warn | Worst | Covered | Evaluations | Misjudged: warn | Worst |")
    print("|---" * 7 + "|")
    for family in FAMILIES:
        given, misjudged = (
            [outcome(*draw(family, seed, wrong)) for seed in seeds] for wrong in (False, True)
        )
        print(row(family.__name__.replace("_", " "), given, misjudged), flush=True)


if __name__ == "__main__":
    main()
