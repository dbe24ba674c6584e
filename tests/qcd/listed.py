"""The moments in the reference files."""

from ..support import REFERENCE


def listed(name):
    """Each z, name and value."""
    lines = (REFERENCE / "moments" / f"{name}.txt").read_text().splitlines()
    rows = [line.split() for line in lines if not line.startswith("#")]
    return [(complex(z), name, complex(value)) for z, name, value in rows]
