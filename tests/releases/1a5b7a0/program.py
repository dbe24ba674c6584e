"""A user's program, written against release 1a5b7a0. It must never be edited to make it pass.

Results whose name starts with "fitted" rest on a fit, and may move by as much as its residual.
"""

import contextlib
import dataclasses
import io
import math
import tarfile

import holoviews as hv

import evoldash as ed
from evoldash import app
from evoldash.cli import main

X, Q = [1e-5, 0.01, 0.6], [3.0, 200.0]
THEORY = ed.Theory("NNLO", "exact", "exact", 0.118, 91.1876, None, (1.5, 4.5, math.inf), 1.5)
SOURCE = ed.Input(1.4, {"g": [(1.7, -0.1, 5)], "u": [(5.1, 0.8, 3)], "dbar": [(0.2, -0.1, 6)]})
LINKS = [
    "",
    "tour=4&theme=dark&x=1e-05&q=2&contours=kosower,descent",
    "view=map&distribution=g&q1=2&map_contour=talbot&map_shows=error&nodes=7&tolerance=0.001",
    "input=custom&q0=1.5&terms=g:2:-0.1:5,u:1:0.5:3&c0=1.3&c2=0.25&c3=-0.3&quantity=A&s_min=2",
    "input=les-houches&order=NNLO&nf=variable&mc=1.5&mb=4.7&mt=inf&mu_r_ratio=2",
    "view=distributions&against=q&y_scale=linear&variant=x-space&lambda_qcd=0.2",
    "view=lhapdf&solution=exact&running=newton&coupling=alpha_s&alpha_s=0.118&q_ref=91.2&nf=5",
]
PARAMETERS = """view theme tour input q0 terms distribution quantity s_min x q order variant
solution running coupling lambda_qcd alpha_s q_ref nf mc mb mt mu_r_ratio nodes q1 tolerance
contours c0 c2 c3 map_contour map_shows against y_scale"""
COMMANDS = [
    "table toy --x 1e-5 0.1 --q 10 --flavours uv g --nodes 2 --q1 50",
    "table les-houches --x 0.1 --order NNLO --alpha-s 0.3 --q-ref 2 --mu-r-ratio 2 --rtol 1e-8",
    "table toy --x 0.3 --variant exact --nf 5 --flavours g --format csv",
    "check toy --distribution g --x 1e-5 --q 10",
    "check toy --contour textbook --tolerance 1e-3 --nodes 4",
    "table toy --x 2",
]
PLOTS = {
    "ContourLab": ["plane", "integrand", "bracket", "convergence"],
    "QualityView": ["map"],
    "DistributionsView": ["flavours", "momentum"],
    "VariantsView": ["values", "ratios", "couplings", "drift"],
    "StepsView": ["operators", "running"],
    "CrossingView": ["crossing", "close-up"],
    "PaperTable": [],
    "InputEditor": ["input"],
    "PublishedView": [],
}


def store(folder):
    ed.write_card(folder / "card.toml", SOURCE, THEORY, overwrite=True)
    theory = ed.Theory(solution="truncated", running="newton", nf=3, mu_r_ratio=2)
    written = ed.write_lhapdf(folder / "Stored", SOURCE, theory, q_max=1.5, overwrite=True)
    with tarfile.open(folder / "Stored.tar.gz", "w:gz") as archive:
        for path in sorted(written.iterdir()):
            archive.add(path, f"Stored/{path.name}")
            path.unlink()
    written.rmdir()


def described(source, theory):
    fields = "order solution running alpha_s q_ref nf masses mu_r_ratio"
    return [source.q0, dict(source.terms), {n: getattr(theory, n) for n in fields.split()}]


def numbers(table):
    return [table.x, table.q, table.alpha_s, *(table[n] for n in ("g", "uv", "dbar", "singlet"))]


def opened(folder):
    yield "card", described(*ed.read_card(folder / "card.toml"))
    path = folder / "Stored.tar.gz"
    source, theory = ed.Input.from_lhapdf(path, q0=1.4, member=0), ed.Theory.from_lhapdf(path, 0)
    yield "set's theory", described(SOURCE, theory)
    yield "fitted set", numbers(ed.evolve(source, theory, X, Q))
    yield "set's fit", [source.fit.x_range[0], source.fit.residual < 1e-3, "g" in source.terms]


def engine():
    for name in ("toy", "les-houches", "valence-like", "negative-gluon", "hard-and-steep"):
        source = ed.Input.preset(name=name)
        yield name, [source.xf("g", X), source.fit, *numbers(ed.evolve(source, ed.Theory(), X, Q))]
    table = ed.evolve(source=SOURCE, theory=THEORY, x=X, q=4.5, rtol=1e-8, at_mass="upper")
    yield "table", [*numbers(table), list(table), isinstance(table, ed.Table)]
    yield "errors", bool((table.error["g"] < 1e-8 * table["g"]).all())
    yield "evolver", numbers(ed.Evolver(THEORY, 1.4, X, Q, rtol=1e-8, at_mass="lower")(SOURCE))
    yield "replaced", numbers(ed.evolve(dataclasses.replace(SOURCE, q0=2.0), THEORY, X, Q))
    toy, paper = ed.Input.preset("toy"), ed.Theory.from_lambda(0.25, q_ref=2.0, nf=4)
    for name in ("truncated", "exact", "x-space"):
        theory = paper.variant(name)
        table = ed.evolve(toy, theory, X[:2], Q, 1e-6, ed.Kosower(nodes=5, q1=50.0))
        yield name, [theory.alpha_s_at(Q), *numbers(table)]
    steps = ed.Steps(operator="lambda-second-order", n=3)
    yield "steps", numbers(ed.evolve(toy, paper, X, Q, steps=steps))
    crossing = ed.crossing(toy, paper, X, Q, rtol=1e-8, method=None)
    tables = crossing.a, crossing.b, crossing.c(s_min=2.0)
    yield "crossing", [isinstance(crossing, ed.Crossing), *map(numbers, tables)]
    source = ed.Input.from_function(function={"g": lambda x: (1 - x) ** 5}, q0=2, x_min=1e-6)
    fit = source.fit
    yield "fitted function", [source.xf("g", X), *numbers(ed.evolve(source, paper, X, Q))]
    yield "function's fit", [fit.x_range[0], fit.x.shape == fit.residuals["g"].shape]
    try:
        ed.evolve(ed.Input.preset("negative-gluon"), paper, 1e-4, 10, method=ed.Kosower())
    except ed.ContourError as error:
        yield "refusal", [error.reason, isinstance(error, ed.InputError)]
    yield "kinds", [issubclass(ed.InputError, ValueError), issubclass(ed.AccuracyWarning, Warning)]


def command_line(scratch):
    for line in [*COMMANDS, f"export toy {scratch}/Mine --q-max 2.1 --overwrite"]:
        out = io.StringIO()
        with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
            status = main(line.split())
        rows = [row for row in out.getvalue().splitlines() if not row.startswith("#")]
        cells = [row.replace(",", " ").split() for row in rows if line.startswith("table")]
        values = [[float(cell) for cell in row] for row in cells[1:]]
        yield line.replace(str(scratch), "."), [status, cells[:1], values]


def dashboard(open_link):
    for link in LINKS:
        settings = open_link(link)
        values = {name: getattr(settings, name) for name in PARAMETERS.split()}
        yield f"?{link}", [values, described(settings.source(), settings.theory())]
    settings = app.Settings(distribution="g", x=1e-4)
    settings.use(source=SOURCE, theory=THEORY)
    yield "settings", described(settings.source(), settings.theory())
    for name, plots in PLOTS.items():
        view = getattr(app, name)(app.Settings())
        yield name, [isinstance(view.plot(plot), hv.Overlay) for plot in plots]
    parts = app.Controls(settings), app.Dashboard(settings), app.create_page()
    yield "page", [hasattr(part, "servable") for part in parts]


def results(folder, scratch, open_link):
    return dict([*opened(folder), *engine(), *command_line(scratch), *dashboard(open_link)])
