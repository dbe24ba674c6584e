"""Fits the three-loop matching elements with functions whose moments are known everywhere.

`python -m scripts.fit_matching` rewrites evoldash/qcd/unpolarised/matching_n3lo/fitted.py, and
prints the errors. The regular parts are fitted by least squares, and the terms at x = 1 are kept.
"""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from evoldash.arrays import Real
from evoldash.qcd import transforms
from evoldash.qcd.harmonic import harmonic_sums
from evoldash.qcd.transforms import Expression, Transforms

from . import libome

TARGET = Path(__file__).parents[1] / "evoldash/qcd/unpolarised/matching_n3lo/fitted.py"
_HEADER = '''"""A fit to libome's three-loop elements (arXiv:2510.02175, 2512.13508).

Written by `python -m scripts.fit_matching`: do not edit. The terms cancel, so every digit counts.
"""

from ...transforms import D0, DELTA, L0, L1, NF, OVER_X, REST, X

# fmt: off
'''
_WIDTH = 100

# A product of expressions in qcd/transforms.py: the power of each, by its name.
Function = dict[str, int]
_POLES: list[Function] = [{"OVER_X": 1}, {"OVER_X": 1, "L0": 1}]
_REGULAR: list[Function] = [
    *({"X": k, "L0": i} for k, most in enumerate((5, 3, 2, 1, 0, 0)) for i in range(most + 1)),
    *({"REST": k, "L1": j} for k, most in enumerate((5, 3, 2)) for j in range(1, most + 1)),
]
# Where the moments are compared. The non-singlet ones are also compared at z = 1.
_POINTS = np.array([1.3, 1.3 + 0.2j, 1.5 + 2j, 2, 3.3 + 1j, 5, 6 + 6j, 12, 30 + 20j, 100])


class Term(NamedTuple):
    size: float
    function: Function

    def __str__(self) -> str:
        factors = [name if k == 1 else f"{name}**{k}" for name, k in self.function.items() if k]
        return ("- " if self.size < 0 else "+ ") + " * ".join([repr(abs(self.size)), *factors])

    def expression(self) -> Expression:
        factors = [getattr(transforms, name) ** k for name, k in self.function.items() if k]
        return math.prod(factors, start=Expression({transforms.Monomial(): self.size}))


def _samples(count: int) -> Real:
    """Evenly spaced in ln(x/(1−x)) to 1e-10 from both ends, and as many evenly spaced in x."""
    tails = 1 / (1 + np.geomspace(1e-10, 1e10, count))
    return np.concatenate([tails, (np.arange(count) + 0.5) / count])


def _weight(name: str, x: Real) -> Real:
    return (x**0.3 if name in libome.NON_SINGLET else x) * (1 - x) ** 0.3


def _values(function: Function, x: Real) -> Real:
    factors = {"X": x, "OVER_X": 1 / x, "REST": 1 - x, "L0": np.log(x), "L1": np.log1p(-x)}
    return np.prod([factors[name] ** k for name, k in function.items()], axis=0)


def _fitted(name: str, power: int) -> list[Term]:
    """The factor of nf^power."""
    x = _samples(1000)
    functions = _REGULAR if name in libome.NON_SINGLET else _POLES + _REGULAR
    columns = np.array([_weight(name, x) * _values(function, x) for function in functions]).T
    norms = np.linalg.norm(columns, axis=0)
    goal = _weight(name, x) * libome.regular(name, power, x)
    sizes = np.linalg.lstsq(columns / norms, goal, rcond=0)[0] / norms
    ends = zip(libome.ends(name, power), ({"D0": 1}, {"DELTA": 1}), strict=True)
    terms = [*ends, *zip(sizes.tolist(), functions, strict=True)]
    return [Term(size, function) for size, function in terms if size]


def fit(name: str) -> list[Term]:
    return [
        Term(term.size, {"NF": power} | term.function)
        for power in (0, 1)
        for term in _fitted(name, power)
    ]


def total(terms: list[Term]) -> Expression:
    return sum((term.expression() for term in terms), Expression({}))


def errors(name: str, expression: Expression) -> tuple[float, float]:
    """The largest for nf = 3, 4 and 5, in x and in the moments, each over the largest value.

    In x, both are weighted as in the fit, and taken at other points than the fit's.
    """
    x = _samples(777)
    z = np.append(_POINTS, 1) if name in libome.NON_SINGLET else _POINTS
    in_x = [_weight(name, x) * libome.regular(name, power, x) for power in (0, 1)]
    in_z = [libome.moments(name, power, z) for power in (0, 1)]
    moments = Transforms(harmonic_sums(z))
    worst = np.zeros(2)
    for nf in (3, 4, 5):
        values = sum(
            size * nf**term.nf * _values({"X": term.x, "L0": term.l0, "L1": term.l1}, x)
            for term, size in expression.terms.items()
            if not term.special
        )
        pairs = (_weight(name, x) * values, in_x), (moments.at(nf, expression), in_z)
        for row, (found, (constant, linear)) in enumerate(pairs):
            true = constant + nf * linear
            worst[row] = max(worst[row], abs(found - true).max() / abs(true).max())
    return worst[0], worst[1]


def _source(name: str, terms: list[Term]) -> str:
    first, *others = map(str, terms)
    lines = ["    " + first.removeprefix("+ ").replace("- ", "-")]
    for term in others:
        if len(lines[-1]) + 1 + len(term) > _WIDTH:
            lines.append("   ")
        lines[-1] += " " + term
    return "\n".join([f"{name.upper()} = (", *lines, ")\n"])


def main() -> None:
    fits = {name: fit(name) for name in libome.ELEMENTS}
    body = "".join(_source(name, terms) for name, terms in fits.items())
    TARGET.write_text(f"{_HEADER}{body}# fmt: on\n", encoding="utf-8")
    print("Element  In x     In moments")
    for name, terms in fits.items():
        in_x, in_moments = errors(name, total(terms))
        print(f"{name:8} {in_x:.1e}  {in_moments:.1e}")


if __name__ == "__main__":
    main()
