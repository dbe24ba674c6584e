"""The few lines of Python that give a view again."""

from ..inputs.source import Input
from ..models.link import changed
from ..models.settings import CUSTOM, PHYSICS_NAMES, Settings
from ..studies.paper_table import COLUMNS, Q, X
from .view import View
from .views.paper_table import PaperTable
from .views.published import PublishedView


def _source(settings: Settings) -> str:
    if settings.input != CUSTOM:
        return f"ed.Input.preset({settings.input!r})"
    source: Input = settings.source()
    return f"ed.Input(q0={source.q0!r}, terms={source.terms!r})"


def _table(view: View) -> str:
    s = view.settings
    arguments = f"(source, theory, x=[{s.x!r}], q=[{s.q!r}], rtol=1e-9)"
    if "s_min" in view.reads:
        return f"ed.crossing{arguments}.c({s.s_min!r})"
    if "quantity" in view.reads and s.quantity != "f":
        return f"ed.crossing{arguments}.{s.quantity.lower()}"
    return f"ed.evolve{arguments}"


def _physics(settings: Settings) -> list[str]:
    theory = repr(settings.theory()).replace(", masses=None", "").replace(", nf=None", "")
    theory = theory.replace("inf", 'float("inf")')
    return [f"source = {_source(settings)}", f"theory = ed.{theory}"]


def _published_set(view: PublishedView) -> list[str]:
    """The view itself needs an upload, so this gives its numbers."""
    assert view._loaded
    published, member, source = view._loaded
    return [
        "import evoldash as ed",
        "",
        f"path = {published.name!r}  # a folder, a .tar.gz, or a name on LHAPDF_DATA_PATH",
        f"source = ed.Input.from_lhapdf(path, q0={source.q0!r}, member={member})",
        f"theory = ed.Theory.from_lhapdf(path, member={member})",
        "print(source.fit)",
        f"print({_table(view)}[{view.settings.distribution!r}])",
    ]


def _with_view(view: View) -> list[str]:
    s = view.settings
    own = {n: v for n, v in changed(s).items() if n in view.reads and n not in PHYSICS_NAMES}
    arguments = ", ".join(f"{name}={value!r}" for name, value in own.items())
    return [
        "import panel as pn",
        "import evoldash as ed",
        "from evoldash import app",
        "",
        *_physics(s),
        f"print({_table(view)}[{s.distribution!r}])",
        "",
        "pn.extension('tabulator', inline=True)",
        f"settings = app.Settings({arguments})",
        "settings.use(source, theory)",
        f"app.{type(view).__name__}(settings).servable()  # in a notebook, or by panel serve",
    ]


def _paper_table() -> list[str]:
    return [
        "import evoldash as ed",
        "",
        *_physics(Settings()),
        f"x = {list(X)}",
        f"for method in [ed.Kosower(nodes) for nodes in {COLUMNS[:-1]}] + [None]:",
        f"    table = ed.evolve(source, theory, x, {Q}, method=method)",
        "    print(method, table['uv'].T, table['g'].T)",
    ]


def python_for(view: View) -> str:
    if isinstance(view, PaperTable):
        return "\n".join(_paper_table())
    if isinstance(view, PublishedView) and view._loaded:
        return "\n".join(_published_set(view))
    return "\n".join(_with_view(view))
