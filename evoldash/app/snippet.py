"""Pieces of the few lines of Python that give a view again."""

from collections.abc import Collection, Sequence

from ..inputs.source import Input
from ..models.link import changed
from ..models.settings import PHYSICS_NAMES, Settings
from ..models.source import CUSTOM
from ..tables.readings import OBSERVABLES


def physics(settings: Settings, fit: Input | None = None) -> list[str]:
    """Lines that define `source` and `theory`. `fit` stands in for the input."""
    if settings.input == CUSTOM:
        source = f"ed.Input(q0={settings.q0!r}, terms={(fit or settings.source()).terms!r})"
    else:
        source = f"ed.Input.preset({settings.input!r})"
    if settings.input == CUSTOM and settings.x_min is not None:
        source += "  # a fit; ed.read_card gives the grid of a saved card"
    theory = repr(settings.theory()).replace(", masses=None", "").replace(", nf=None", "")
    theory = theory.replace("inf", 'float("inf")')
    return [f"source = {source}", f"theory = ed.{theory}"]


def printed_value(s: Settings, reads: Collection[str]) -> str:
    arguments = f"(source, theory, x=[{s.x!r}], q=[{s.q!r}], rtol=1e-9)"
    table = f"ed.evolve{arguments}"
    if "s_min" in reads:
        table = f"ed.crossing{arguments}.c({s.s_min!r})"
    elif "quantity" in reads and s.quantity in OBSERVABLES:
        moments = f"ed.evolved_moments(source, theory, {s.quantity!r}, {s.q!r})"
        return f"print(ed.invert({moments}, {s.x!r}).values)"
    elif "quantity" in reads and s.quantity != "f":
        table = f"ed.crossing{arguments}.{s.quantity.lower()}"
    return f"print({table}[{s.distribution!r}])"


def with_view(
    name: str, settings: Settings, reads: Collection[str], numbers: Sequence[str] = ()
) -> list[str]:
    """`numbers` are the lines that print a result, if the usual ones will not do."""
    own = {n: v for n, v in changed(settings).items() if n in reads and n not in PHYSICS_NAMES}
    arguments = ", ".join(f"{name}={value!r}" for name, value in own.items())
    return [
        "import panel as pn",
        "import evoldash as ed",
        "from evoldash import app",
        "",
        *(numbers or [*physics(settings), printed_value(settings, reads)]),
        "",
        "pn.extension(inline=True)",
        f"settings = app.Settings({arguments})",
        "settings.use(source, theory)",
        f"app.{name}(settings).servable()  # in a notebook, or by panel serve",
    ]
