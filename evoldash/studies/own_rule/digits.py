"""How many digits a rule was written down with."""

import numpy as np

from ...mellin.rule import Rule

_SAMPLE = 400
# Fewer digits are round numbers that were meant, and more are as good as all.
_FEWEST, _MOST = 3, 14
_SINGLE_PRECISION = 7


def digits_of(rule: Rule) -> int | None:
    """None if it has them all."""
    parts = np.concatenate([rule.z, rule.weights]).view(float)
    numbers = parts[:: 2 * (parts.size // _SAMPLE) + 1].tolist()
    for digits in range(1, _MOST + 1):
        if all(float(f"{each:.{digits}g}") == each for each in numbers):
            return digits if digits >= _FEWEST else None
    with np.errstate(all="ignore"):
        return _SINGLE_PRECISION if (parts.astype(np.float32) == parts).all() else None
