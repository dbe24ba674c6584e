"""Pieces of the captions that are computed."""

from collections.abc import Iterable


def listed(names: Iterable[str]) -> str:
    *first, last = names
    return f"{', '.join(first)} and {last}" if first else last


def rounded(number: float) -> str:
    """To two digits."""
    text = f"{number:.2g}" if not 0 < abs(number) < 1e-3 else f"{number:.1e}"
    return text.replace("e-0", "e-").replace("e+0", "e")


def percent(share: float, least: float = 1e-3) -> str:
    """A share below `least`, or a huge one, is easier to read as a plain number."""
    return f"{float(f'{100 * share:.2g}'):g}%" if least <= share < 100 else rounded(share)
