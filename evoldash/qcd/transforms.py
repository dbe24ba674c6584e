"""Functions of x written as they are published, and a table of their Mellin transforms."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import Complex, Real
from .constants import ZETA2, ZETA3, ZETA4, ZETA5
from .harmonic import HarmonicSums


class Monomial(NamedTuple):
    """nf^nf · x^x · ln^l0(x) · ln^l1(1−x), times the function named by `special`."""

    nf: int = 0
    x: int = 0
    l0: int = 0
    l1: int = 0
    special: str = ""

    def times(self, other: "Monomial") -> "Monomial":
        return Monomial(*(mine + theirs for mine, theirs in zip(self, other, strict=True)))  # type: ignore[arg-type,operator]


class Expression:
    """A sum of monomials."""

    def __init__(self, terms: Mapping[Monomial, float]) -> None:
        self.terms = terms

    def __add__(self, other: "Expression | float") -> "Expression":
        terms = defaultdict(float, self.terms)
        for monomial, coefficient in _expression(other).terms.items():
            terms[monomial] += coefficient
        return Expression(terms)

    def __mul__(self, other: "Expression | float") -> "Expression":
        terms: dict[Monomial, float] = defaultdict(float)
        for left, a in self.terms.items():
            for right, b in _expression(other).terms.items():
                terms[left.times(right)] += a * b
        return Expression(terms)

    @cached_property
    def table(self) -> tuple[list[Monomial], Real]:
        """Its functions of x, and their weights for each power of nf."""
        functions = list(dict.fromkeys(monomial._replace(nf=0) for monomial in self.terms))
        weights = np.zeros((1 + max(monomial.nf for monomial in self.terms), len(functions)))
        for monomial, coefficient in self.terms.items():
            weights[monomial.nf, functions.index(monomial._replace(nf=0))] = coefficient
        return functions, weights

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: "Expression | float") -> "Expression":
        return self + -1 * other

    def __rsub__(self, other: float) -> "Expression":
        return -1 * self + other

    def __pow__(self, power: int) -> "Expression":
        return self if power == 1 else self * self ** (power - 1)


def _expression(value: Expression | float) -> Expression:
    return value if isinstance(value, Expression) else Expression({Monomial(): value})


NF = Expression({Monomial(nf=1): 1})
X = Expression({Monomial(x=1): 1})
OVER_X = Expression({Monomial(x=-1): 1})
REST = 1 - X
L0 = Expression({Monomial(l0=1): 1})
L1 = Expression({Monomial(l1=1): 1})
DELTA = Expression({Monomial(special="δ(1−x)"): 1})
D0 = Expression({Monomial(special="1/(1−x)₊"): 1})
D1 = Expression({Monomial(l1=1, special="1/(1−x)₊"): 1})
D2 = Expression({Monomial(l1=2, special="1/(1−x)₊"): 1})
D3 = Expression({Monomial(l1=3, special="1/(1−x)₊"): 1})
ODDS = Expression({Monomial(special="x/(1−x)"): 1})
LI2 = Expression({Monomial(special="Li2(1−x)"): 1})
S12 = Expression({Monomial(special="S12(1−x)"): 1})
# R = −2 Li2(−x) + ln²(x)/2 − 2 ln(x) ln(1+x) − ζ2, which the literature calls S₂(x).
R = Expression({Monomial(special="R"): 1})
R_OVER_1_PLUS_X = Expression({Monomial(special="R/(1+x)"): 1})
# Each further ln(x) multiplies the moment by one of these, over n.
_LOGARITHMS = np.array([[1], [-1], [-2], [-3], [-4], [-5], [-6]])
# The moments of ln(1−x) and ln²(1−x) as series in n, highest power first.
_NEAR_ZERO = {1: (-ZETA4, ZETA3, -ZETA2), 2: (4 * ZETA5 - 2 * ZETA2 * ZETA3, -ZETA4 / 2, 2 * ZETA3)}


class Transforms:
    """Moments of expressions at the points of `sums`. Each monomial is transformed once."""

    def __init__(self, sums: HarmonicSums) -> None:
        self._z, self._tails = sums.z, sums
        self._sums = {0: np.array([sums.s1, sums.s2, sums.s3, sums.s4])}
        self._powers: dict[int, Complex] = {}
        self._known: dict[Monomial, Complex] = {}

    def __call__(self, expression: Expression) -> tuple[Complex, ...]:
        """The coefficients of 1, nf, nf², …, up to the highest power that it has."""
        functions, weights = expression.table
        for function in functions:
            if function not in self._known:
                self._known[function] = self._transform(function)
        rows = [self._known[function] for function in functions]
        return tuple((weights @ np.array(rows).view(float)).view(complex))

    def at(self, nf: int, expression: Expression) -> Complex:
        """The moments for one nf."""
        *lower, total = self(expression)
        for coefficient in reversed(lower):
            total = coefficient + nf * total
        return total

    def _shifted(self, k: int) -> Complex:
        """S1 to S4 at z + k."""
        if k not in self._sums:
            step = np.cumprod([1 / (self._z + max(k, 0))] * 4, axis=0)
            self._sums[k] = self._shifted(k - 1) + step if k > 0 else self._sums[0] - step
        return self._sums[k]

    def _logarithms(self, k: int) -> Complex:
        """The moments of x^k ln^p(x), for p from 0 to 6."""
        if k not in self._powers:
            self._powers[k] = np.cumprod(_LOGARITHMS / (self._z + k), axis=0)
        return self._powers[k]

    def _tail2(self, k: int) -> Complex:
        """At z + k."""
        if not k:
            return self._tails.tail2
        return 1 / (self._z + max(k, 0)) ** 2 - self._tail2(k - 1 if k > 0 else 0)

    def _transform(self, term: Monomial) -> Complex:
        if not term.special and not term.l1:
            return self._logarithms(term.x)[term.l0]
        n = self._z + term.x
        s1, s2, s3, s4 = self._shifted(term.x)
        match term.special, term.l0, term.l1:
            case "", 0, power if power < 3 and (small := abs(n) < 1e-4).any():
                # The sums vanish with n, so near 0 the quotient is taken from its series.
                quotient = _bell(power, s1, s2, s3, s4) / np.where(small, 1, n)
                return np.where(small, np.polyval(_NEAR_ZERO[power], n), quotient)
            case "", 0, power if power < 5:
                return _bell(power, s1, s2, s3, s4) / n
            case "", 0, 5 if term.x >= 0:
                s5 = self._tails.s5 + sum((self._z + k) ** -5 for k in range(1, term.x + 1))
                lower = s1 * _bell(4, s1, s2, s3, s4) - 4 * s2 * _bell(3, s1, s2, s3, s4)
                return -(lower + 12 * s3 * (s1**2 + s2) + 24 * (s4 * s1 + s5)) / n
            case "", 1, 1:
                return (s1 / n + s2 - ZETA2) / n
            case "", 2, 1:
                return -2 * ((s1 / n + s2 - ZETA2) / n + s3 - ZETA3) / n
            case "", 1, 2:
                return (2 * s1 * (ZETA2 - s2) + 2 * (ZETA3 - s3) - (s1**2 + s2) / n) / n
            case "δ(1−x)", 0, 0:
                return np.ones_like(n)
            case "1/(1−x)₊", 0, 0:
                return 1 / n - s1
            case "1/(1−x)₊", 0, power if power < 4:
                return _bell(power + 1, *self._shifted(term.x - 1)) / (power + 1)
            case "x/(1−x)", 1, 1:
                return s1 * (ZETA2 - s2) + ZETA3 - s3
            case "R", 0, 0:
                return 1 / n**3 - 2 * self._tail2(term.x) / n
            case "R/(1+x)", 0, 0 if not term.x:
                tails = self._tails
                return 1 / n**3 + tails.tail3 - 2 * tails.tail21 + 2 * (s1 - 1 / n) * tails.tail2
            case "x/(1−x)", 1, 0:
                return s2 - ZETA2
            case "x/(1−x)", 2, 0:
                return 2 * (ZETA3 - s3)
            case "Li2(1−x)", 0, 0:
                return (ZETA2 - s2) / n
            case "Li2(1−x)", 1, 0:
                return ((s2 - ZETA2) / n + 2 * (s3 - ZETA3)) / n
            case "S12(1−x)", 0, 0:
                return (ZETA3 - s3) / n
        raise LookupError(f"The table has no transform of {term}.")


def _bell(power: int, s1: Complex, s2: Complex, s3: Complex, s4: Complex) -> Complex:
    """n times the moment of ln^power(1−x), for a power from 1 to 4."""
    if power == 1:
        return -s1
    if power == 2:
        return s1**2 + s2
    if power == 3:
        return -(s1**3 + 3 * s1 * s2 + 2 * s3)
    return s1**4 + 6 * s1**2 * s2 + 3 * s2**2 + 8 * s1 * s3 + 6 * s4
