"""A user's program, written against release 4fe004b. It must never be edited to make it pass.

It goes through what that release added. Results whose name starts with "fitted" rest on a fit or
a spline, and may move by as much as its residual.
"""

import contextlib
import csv
import dataclasses
import io
import math
import runpy
import shutil
import tarfile
import tempfile
import warnings
from importlib import resources
from pathlib import Path

import holoviews as hv
import numpy as np

import evoldash as ed
from evoldash import app
from evoldash.cli import main

X, Q, TIGHT = [1e-4, 0.01, 0.6], [3.0, 200.0], 1e-9
MASSES = (1.5, 4.5, math.inf)
SPIN = ed.Theory("NLO", alpha_s=0.3, q_ref=2.0, nf=3, kind="polarised")
ESSENTIAL = ed.Moments(function=lambda z: np.exp(4 / (z - 1)) / (z - 1), pole=1)
LESSONS = """partons moments product waves poles saddle bend residue nodes mend every-q
three-answers tuned wrong-side crowded large-x gluon no-saddle"""
LINKS = [
    "",
    "kind=polarised&quantity=xg1&mode=present",
    "input=pion&order=nlo&distribution=gluon&x=1d-2&contours=tuned,kosower",
    "input=polarised&kind=unpolarised&view=map&map_contour=tuned",
    "input=custom&kind=time-like&q0=5&terms=g:2:0.5:5,u:1:0.5:3&x_min=0.01&x=0,1",
    "view=observables&compare=variants&sqrt_s=7000&quantity=F2",
    "function=double-logarithms&x=10^-4",
    *(f"function={name}" for name in ("cut", "zero", "steep")),
]
PARAMETERS = """view mode lesson input kind x_min function distribution quantity x order contours
map_contour compare sqrt_s"""
TABLES = [
    "table les-houches --columns F2 FL xF3_Wplus --order NNLO --x 0.01 --q 2 10 --rtol 1e-9",
    "table les-houches --columns gg qqbar qg --sqrt-s 13600 --q 125 1000 --rtol 1e-9",
    "table polarised --x 1d-3,0.1 --flavours gluon,-2 --format csv --rtol 1e-9",
    "table pion --x 0.3 --flavors g anti-up --rtol 1e-9",
    "table toy --kind POLARISED --x 0.3 --columns xg1 --rtol 1e-9",
    "table {folder}/Spin.tar.gz/1 --q0 2.5 --x 0.1 --q 10 --flavours g uv",
    "table {folder}/Spin.tar.gz --member 2 --x 0.1 --q 10 --flavours g",
    "table {folder}/grid.toml --x 0.1 --q 10 --flavours g",
]
STATUSES = [
    "check toy --contour tuned --distribution g --nodes 12",
    "check les-houches --quantity F2 --contour diagonal --nodes 64",
    "check toy --c0 1.5 --c2 0.5 --c3 -1 --nodes 32",
    "check toy --c0 0.2",
    "check toy --contour textbook --nodes 2",
    "rule toy --c0 0.2",
    "rule toy --contour kosower --x 1e-3 0.1",
    "rule toy --contour kosower --nodes 4 --format cpp",
    "rule toy --contour kosower --nodes 4 --format fortran",
]


def run(line):
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        return main(line.split()), out.getvalue()


def store(folder):
    source = ed.Input.preset("polarised")
    ed.write_card(folder / "kind.toml", source, SPIN, overwrite=True)
    with tempfile.TemporaryDirectory() as scratch:
        parts = Path(scratch, "Parts")
        parts.mkdir()
        for member, factor in enumerate((1.0, 1.1, 0.8)):
            card = Path(scratch, f"{member}.toml")
            terms = {**source.terms, "g": [(1.5 * factor, 0.5, 5)]}
            ed.write_card(card, ed.Input(2.0, terms), SPIN)
            run(f"export {card} {scratch}/One --x-min 1e-4 --x-knots 24 --q-max 2.5 --overwrite")
            shutil.copy(Path(scratch, "One/One_0000.dat"), parts / f"Parts_{member:04}.dat")
        lines = Path(scratch, "One/One.info").read_text("utf-8").splitlines()
        kept = [line for line in lines if not line.startswith(("NumMembers", "ErrorType"))]
        info = "\n".join([*kept, "NumMembers: 3", "ErrorType: hessian", ""])
        (parts / "Parts.info").write_text(info, "utf-8")
        run(f"export {parts} {scratch}/Spin --x-knots 24 --q-max 2.5")
        with tarfile.open(folder / "Spin.tar.gz", "w:gz") as archive:
            for path in sorted(Path(scratch, "Spin").iterdir()):
                archive.add(path, f"Spin/{path.name}")
    grid = ed.Input.from_lhapdf(folder / "Spin.tar.gz")
    ed.write_card(folder / "grid.toml", grid, SPIN, overwrite=True)
    rule = run("rule toy --distribution g --x 1e-4 1e-2 --q 10 100")[1]
    (folder / "rule.csv").write_text(rule, "utf-8")


def described(theory):
    fields = "kind order solution running alpha_s q_ref nf masses mu_r_ratio"
    return {name: getattr(theory, name) for name in fields.split()}


def numbers(table, names=("g", "uv", "dbar", "singlet")):
    return [table[name] for name in names]


def close(found, wanted, within):
    return bool(np.allclose(found, wanted, rtol=within, atol=0))


def toy_gluon(q):
    paper = ed.Theory.from_lambda(0.25, q_ref=2.0, nf=4).variant("truncated")
    return ed.evolved_moments(ed.Input.preset("toy"), paper, "g", q)


def by_csv(text, moments, x):
    rows = list(csv.DictReader(row for row in text.splitlines() if not row.startswith("#")))
    z, w = (
        np.array([complex(float(row[f"re_{name}"]), float(row[f"im_{name}"])) for row in rows])
        for name in "zw"
    )
    return float((w * x ** (1 - z) * moments(z)).imag.sum())


def opened(folder):
    source, theory = ed.read_card(folder / "kind.toml")
    yield "card with a kind", [source.q0, dict(source.terms), described(theory)]
    source, theory = ed.read_card(folder / "grid.toml")
    yield "card with a grid", [source.q0, source.xf("g", X), described(theory)]
    yield "fitted card", numbers(ed.evolve(source, theory, X[1:], Q))
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        ed.evolve(source, ed.Theory(nf=3), 0.1, 10)
    yield "card's kind", any(each.category is ed.AccuracyWarning for each in said)
    path = folder / "Spin.tar.gz"
    yield "set's kind", described(ed.Theory.from_lhapdf(path, member=1, kind=None))
    yield "set's member", ed.Input.from_lhapdf(f"{path}/2", q0=2.5).xf("g", X)
    for name, given in (("own", None), ("given", dataclasses.replace(SPIN, order="LO"))):
        whole = ed.evolve_set(path, X[1:], Q, q0=2.0, theory=given)
        parts = whole.members, whole.central, whole.lower, whole.upper
        yield f"fitted ensemble, {name} theory", [list(whole.numbers), *(p["g"] for p in parts)]
    yield "stored rule", by_csv((folder / "rule.csv").read_text("utf-8"), toy_gluon(30), 1e-3)


def kinds():
    for name, kind in (("polarised", "polarised"), ("pion", "time-like")):
        source = ed.Input.preset(name)
        yield name, [source.q0, dict(source.terms)]
        for theory in (
            ed.Theory("NLO", masses=MASSES, kind=kind),
            ed.Theory("NNLO", "truncated", nf=4, kind=kind),
        ):
            yield f"{kind} {theory.order}", numbers(ed.evolve(source, theory, X[1:], Q, TIGHT))
        theory = ed.Theory(kind=kind)
        by_rule, exact = (
            ed.evolve(source, theory, 0.1, 10, method=m) for m in (ed.Kosower(32), None)
        )
        yield f"{kind} by the rule", close(by_rule["g"], exact["g"], 1e-2)
    try:
        ed.Theory("NNLO", masses=MASSES, kind="no such kind")
    except ed.InputError:
        yield "unknown kind", "refused"


def observables():
    source, theory = ed.Input.preset("les-houches"), ed.Theory("NNLO", masses=MASSES)
    table = ed.structure_functions(source=source, theory=theory, x=X, q=Q, rtol=TIGHT)
    names = "F2", "FL", "xF3_Wplus", "xF3_Wminus"
    yield "structure functions", [table.x, table.q, table.error["F2"].shape, *numbers(table, names)]
    yield "g1", ed.structure_functions(ed.Input.preset("polarised"), SPIN, X, Q, TIGHT)["xg1"]
    found = ed.luminosities(source=source, theory=theory, sqrt_s=13600, q=[125, 1000], rtol=TIGHT)
    names = "gg", "qqbar", "qg"
    yield "luminosities", [found.tau, found.q, found.error["gg"].shape, *numbers(found, names)]
    grid = ed.Input.from_function({"g": lambda x: (1 - x) ** 5}, 2.0, x_min=1e-5)
    yield "fitted luminosity", ed.luminosities(grid, theory, 13600, 125)["gg"]
    inputs = [source, ed.Input(source.q0, {"g": [(1, 0.1, 4)], "u": [(2, 0.6, 3)]})]
    tables = ed.Evolver(theory, source.q0, X, Q, TIGHT).many(inputs)
    yield "many", [numbers(table, ("g", "uv")) for table in tables]


def any_function():
    z, source, theory = np.array([2.5 + 1j]), ed.Input.preset("les-houches"), ed.Theory()
    inverse = ed.invert(moments=ESSENTIAL, x=X, rtol=TIGHT)
    yield "invert", [inverse.x, inverse.values, inverse.errors.shape]
    yield "moments", [ESSENTIAL.pole, ESSENTIAL(z).real, ESSENTIAL(z).imag]
    for name, quantity in (("g", "f"), ("uv", "A"), ("g", "B"), ("F2", "f"), ("gg", "f")):
        moments = ed.evolved_moments(source, theory, name, q=10, quantity=quantity)
        found = [isinstance(moments, ed.Moments), moments.pole, moments(z).real, moments(z).imag]
        yield f"moments of {name}, {quantity}", [*found, ed.invert(moments, 0.01, TIGHT).values]
    grid = ed.Input.from_function({"g": lambda x: x**-0.1 * (1 - x) ** 5}, 2.0)
    yield "fitted moments", ed.invert(ed.evolved_moments(grid, theory, "g", 10), X).values
    each = [toy_gluon(10), toy_gluon(100)]
    rule = ed.tune(moments=each, x=(1e-4, 1e-3), rtol=2e-4)
    low, high = rule.x_range
    promises = [rule.nodes == rule.z.size, rule.error <= 2e-4, low < 1.001e-4, high > 0.999e-3]
    by_rule = [(rule.weights(3e-4) * moments(rule.z)).imag.sum() for moments in each]
    exact = [ed.invert(moments, 3e-4).values.item() for moments in each]
    yield "tune", [*map(bool, promises), close(by_rule, exact, 2e-4)]


def command_line(folder, scratch):
    for line in TABLES:
        status, text = run(line.format(folder=folder))
        head, *rows = (r.replace(",", " ").split() for r in text.splitlines() if r[0] != "#")
        name = f"fitted {line}" if "{folder}" in line else line
        yield name, [status, head, [[float(cell) for cell in row] for row in rows]]
    for line in STATUSES:
        yield line, run(line)[0]
    moments = toy_gluon(10)
    exact = ed.invert(moments, 1e-3).values.item()
    status, text = run("rule toy --distribution g --x 1e-4 1e-2 --q 10 100 --tolerance 1e-3")
    yield "tuned rule", [status, close(by_csv(text, moments, 1e-3), exact, 1e-3)]
    status, text = run("rule toy --distribution g --contour kosower --nodes 3 --format python")
    (scratch / "rule.py").write_text(text, "utf-8")
    xf = runpy.run_path(str(scratch / "rule.py"))["xf"]
    yield "rule in Python", [status, xf(lambda z: moments(np.array([z])).item(), 1e-3)]
    flags = "--order LO --alpha-s 0.25 --x-min 1e-3 --x-max 0.9 --x-knots 20 --q-max 3"
    status, _ = run(f"export {folder}/Spin.tar.gz {scratch}/Again {flags}")
    again = ed.Theory.from_lhapdf(scratch / "Again")
    files = sorted(path.name for path in (scratch / "Again").iterdir())
    yield "export", [status, files, described(again)]


def dashboard(open_link):
    for link in LINKS:
        settings = open_link(link)
        values = {name: getattr(settings, name) for name in PARAMETERS.split()}
        source = settings.source()
        yield f"?{link}", [values, source.q0, dict(source.terms), described(settings.theory())]
    yield "lessons", [open_link(f"lesson={key}").lesson for key in LESSONS.split()]
    yield "tour", [open_link(f"tour={number}").lesson for number in range(9)]
    script = (resources.files("evoldash") / "app/assets/course.js").read_text("utf-8")
    yield "key of the stored progress", '"evoldash-course"' in script
    settings = app.Settings(x=1e-3, c0=2.0, c2=0.5, c3=-1, nodes=32)
    lab = app.ContourLab(settings, ESSENTIAL)
    verdict = lab.verdict
    facts = [verdict.grade in ("good", "fair", "poor"), isinstance(verdict.sentence, str)]
    yield "verdict", [*facts, verdict.needed, verdict.figures["nodes needed"]]
    yield (
        "lab's moments",
        [settings.moments is ESSENTIAL, isinstance(lab.plot("plane"), hv.Overlay)],
    )
    verdicts = (app.ContourLab(app.Settings(**own)).verdict for own in ({}, {"c0": 0.2}))
    yield "grades", [[each.grade, each.needed] for each in verdicts]
    view, plots = app.ObservablesView(app.Settings()), ("ladder", "ratios", "luminosities")
    yield "ObservablesView", [isinstance(view.plot(name), hv.Overlay) for name in plots]


def results(folder, scratch, open_link):
    parts = opened(folder), kinds(), observables(), any_function()
    parts += command_line(folder, scratch), dashboard(open_link)
    return {name: value for part in parts for name, value in part}
