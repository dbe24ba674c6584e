"""The few lines of Python that give a view again."""

from ..evolution.source import Input
from ..models.link import changed
from ..models.settings import CUSTOM, PHYSICS_NAMES, Settings
from .view import View


def _source(settings: Settings) -> str:
    if settings.input != CUSTOM:
        return f"ed.Input.preset({settings.input!r})"
    source: Input = settings.source()
    return f"ed.Input(q0={source.q0!r}, terms={source.terms!r})"


def _table(view: View) -> str:
    s = view.settings
    arguments = f"(source, theory, x=[{s.x!r}], q=[{s.q!r}])"
    if "s_min" in view.reads:
        return f"ed.crossing{arguments}.c({s.s_min!r})"
    if "quantity" in view.reads and s.quantity != "f":
        return f"ed.crossing{arguments}.{s.quantity.lower()}"
    return f"ed.evolve{arguments}"


def python_for(view: View) -> str:
    s = view.settings
    own = {n: v for n, v in changed(s).items() if n in view.reads and n not in PHYSICS_NAMES}
    arguments = ", ".join(f"{name}={value!r}" for name, value in own.items())
    theory = repr(s.theory()).replace(", masses=None", "").replace(", nf=None", "")
    return "\n".join(
        [
            "import panel as pn",
            "import evoldash as ed",
            "from evoldash import app",
            "",
            f"source = {_source(s)}",
            f"theory = ed.{theory}",
            f"print({_table(view)}[{s.distribution!r}])",
            "",
            "pn.extension('tabulator', inline=True)",
            f"settings = app.Settings({arguments})",
            "settings.use(source, theory)",
            f"app.{type(view).__name__}(settings).servable()  # in a notebook, or by panel serve",
        ]
    )
