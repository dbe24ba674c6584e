"""The table of section 6, recomputed."""

from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from ...evolution.theory import Theory
from ...inputs.source import Input
from ...tables.evolve import evolve
from ...tables.kosower import Kosower

X = (1e-5, 1e-3, 0.1, 0.3)
Q = 10.0
COLUMNS = (1, 2, 4, None)
# As printed: a row for each x, with 1, 2 and 4 nodes and "exact".
_PRINTED = {
    "uv": (
        "0.0096683 0.0094433 0.0094111 0.0094114",
        "0.089636 0.088177 0.088077 0.088086",
        "0.47445 0.47291 0.47267 0.47267",
        "0.31061 0.30793 0.30797 0.30797",
    ),
    "g": (
        "102.92 97.879 98.080 98.080",
        "22.052 21.106 21.112 21.112",
        "1.4168 1.4152 1.4151 1.4151",
        "0.18849 0.18754 0.18755 0.18755",
    ),
}


@dataclass(frozen=True)
class Entry:
    name: str
    x: float
    nodes: int | None  # None is the converged value
    printed: str
    computed: float

    @property
    def decimals(self) -> int:
        return -int(Decimal(self.printed).as_tuple().exponent)

    @property
    def units_off(self) -> float:
        """In units of the last printed digit."""
        return (self.computed - float(self.printed)) * 10.0**self.decimals


def paper_theory(variant: str = "truncated") -> Theory:
    """Four flavours, and eq. 8.1 with Λ = 250 MeV at Q0 = 2 GeV."""
    return Theory.from_lambda(0.25, q_ref=2.0, nf=4).variant(variant)


@lru_cache(maxsize=1)
def paper_table() -> tuple[Entry, ...]:
    source, theory = Input.preset("toy"), paper_theory()
    tables = [evolve(source, theory, X, Q, 1e-8, Kosower(n) if n else None) for n in COLUMNS]
    return tuple(
        Entry(name, x, nodes, printed, float(table[name][i, 0]))
        for name, rows in _PRINTED.items()
        for i, (x, row) in enumerate(zip(X, rows, strict=True))
        for nodes, printed, table in zip(COLUMNS, row.split(), tables, strict=True)
    )
