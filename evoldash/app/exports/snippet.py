"""Pieces of the few lines of Python that give a view again."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np
from scipy.special import expit, logit

from ...arrays import Real
from ...evolution.theory import Theory
from ...formats.card import card_text
from ...formats.csv_text import caution_lines
from ...inputs.source import Input
from ...models.link import changed
from ...models.rule import FILE, RAY
from ...models.settings import Settings
from ...models.source import CUSTOM, INPUT_NAMES
from ...studies.contours.gallery import GALLERY
from ...studies.evolution.distributions import Curves
from ...studies.evolution.variants import PLOT_RTOL
from ...studies.sets.bands import Members, SetCurves

# By a piece of code that needs it.
_IMPORTS = {
    "tempfile.": "import pathlib, tempfile",
    "np.": "import numpy as np",
    "pn.": "import panel as pn",
    "ed.": "import evoldash as ed",
    "app.": "from evoldash import app",
}
_WHERE = "a folder, an archive, or a name on LHAPDF_DATA_PATH"


def script(lines: Sequence[str], cautions: Iterable[str] = ()) -> list[str]:
    imports = [line for mark, line in _IMPORTS.items() if any(mark in each for each in lines)]
    # Not on the first two lines, where Python would read a user's text for an encoding.
    return [*imports, "", *(f"# {line}" for line in caution_lines(cautions)), *lines]


def _call(function: str, arguments: Mapping[str, object]) -> str:
    """For arguments that hold numbers and our own words."""
    text = ", ".join(f"{name}={value!r}" for name, value in arguments.items())
    return function + re.sub(r"\binf\b", 'float("inf")', f"({text})")


def theory_code(theory: Theory) -> str:
    values = {name: value for name, value in theory.arguments().items() if value is not None}
    return _call("ed.Theory", values)


def theories_code(theories: Mapping[str, Theory]) -> list[str]:
    return ["theories = {", *(f"    {k!r}: {theory_code(t)}," for k, t in theories.items()), "}"]


def points_code(points: Real | float) -> str:
    """Evenly spaced points as the call that makes them."""
    values = np.atleast_1d(points)
    if values.size > 10:
        low, high, count = float(values[0]), float(values[-1]), values.size
        if np.allclose(np.geomspace(low, high, count), values, 1e-12, 0):
            return f"np.geomspace({low!r}, {high!r}, {count})"
        if np.allclose(np.linspace(low, high, count), values, 1e-12, 0):
            return f"np.linspace({low!r}, {high!r}, {count})"
        low, high = logit([low, high]).tolist()
        if np.allclose(expit(np.linspace(low, high, count)), values, 1e-12, 0):
            return f"1 / (1 + np.exp(-np.linspace({low!r}, {high!r}, {count})))"
    return repr(values.tolist())


def _from_set(path: str, members: Members, q: str) -> str:
    return f"ed.Input.from_lhapdf({path}, q0={q}, member={members.shown})"


def source_lines(s: Settings, fit: Input | None = None) -> list[str]:
    """They define `source`. `fit` is what a view studies in place of a grid."""
    if s.input != CUSTOM:
        return [f"source = ed.Input.preset({s.input!r})"]
    source = fit or s.source()
    name = s.loaded_name()
    if not source.grid:
        grid = f"the grid of {name!r}" if name else "the grid"
        remark = f"  # a fit to {grid}, for the x below" if s.source().grid else ""
        return [f"source = ed.Input(q0={source.q0!r}, terms={source.terms!r}){remark}"]
    if members := s.set_in_use():
        read = _from_set("path", members, repr(source.q0))
        return [f"path = {members.name!r}  # {_WHERE}", f"source = {read}"]
    return [
        *[f"# The input is {name!r}."] * bool(name),
        'card = pathlib.Path(tempfile.mkdtemp(), "grid.toml")',
        f'card.write_text({card_text(source, Theory())!r}, encoding="utf-8")',
        "source = ed.read_card(card).source",
    ]


def physics(s: Settings, fit: Input | None = None) -> list[str]:
    """Lines that define `source` and `theory`."""
    return [*source_lines(s, fit), f"theory = {theory_code(s.theory())}"]


def function_lines(s: Settings) -> list[str]:
    """They define `moments`, for a function that is not an evolved distribution."""
    return GALLERY[s.function].code if s.moments is None else ["# `moments` is your ed.Moments."]


def evolved_code(s: Settings, q: str) -> str:
    quantity = "" if s.quantity == "f" else f", quantity={s.quantity!r}"
    return f"ed.evolved_moments(source, theory, {s.distribution!r}, {q}{quantity})"


def judging_lines(s: Settings, x: Sequence[float], q: Sequence[float]) -> list[str]:
    """They print the report on the chosen rule."""
    if s.other_function():
        lines = function_lines(s)
    else:
        one = evolved_code(s, repr(q[0]))
        moments = one if len(q) == 1 else f"[{evolved_code(s, 'q')} for q in {list(q)}]"
        lines = [*physics(s, s.evolved(min(x)).source), f"moments = {moments}"]
    if s.rule == FILE:
        rule = f"ed.read_rule({s.rule_file.name!r})"
    else:
        rule = _call("ed.Rule.ray", s.ray()._asdict()) if s.rule == RAY else repr(s.rule)
    return [
        *lines,
        f"rule = {rule}",
        f"x = {list(x)}",
        f"report = ed.judge(rule, moments, x, rtol={s.tolerance!r})",
        "print(report)",
        '# To keep the tuned rule: ed.write_rule("tuned.csv", report.tuned)',
    ]


def flavour_lines(s: Settings, curves: Curves, sets: Sequence[SetCurves]) -> list[str]:
    """They print all flavours, and what is drawn of the sets."""
    names = [*dict.fromkeys([*([s.distribution] if sets else []), *curves.present])]
    lines = [*physics(s), f"names = {names}", _x_and_q(curves, curves.points)]
    lines += [f"table = ed.evolve(source, theory, x, q, {PLOT_RTOL})", *_printing("table[name].T")]
    if sets:
        lines += _set_lines("", s.first_set, s.theory(), sets[0], curves)
    for drawn in sets[1:]:
        source, theory = s.second_set.own
        shared = [name for name in names if name in theory.distributions]
        lines += [
            "",
            f"path2 = {s.second_set.name!r}",
            f"source2 = {_from_set('path2', s.second_set, repr(source.q0))}",
            f"theory2 = {theory_code(theory)}",
            *[f"names = {shared}"] * (shared != names),
            _x_and_q(curves, drawn.points),
            f"table2 = ed.evolve(source2, theory2, x, q, {PLOT_RTOL})",
            *_printing("table2[name].T"),
            *_set_lines("2", s.second_set, theory, drawn, curves),
        ]
    return lines


def _x_and_q(curves: Curves, points: Real) -> str:
    pair = points_code(points), points_code(curves.fixed)
    return f"x, q = {', '.join(pair if curves.against == 'x' else pair[::-1])}"


def _printing(what: str) -> list[str]:
    return ["for name in names:", f"    print({what})"]


def _set_lines(
    suffix: str, members: Members, theory: Theory, drawn: SetCurves, curves: Curves
) -> list[str]:
    path, band, lines = f"path{suffix}", f"band{suffix}", []
    if drawn.edges:
        central = members.central_theory(theory)
        code = f"theory{suffix}" if central == theory else theory_code(central)
        arguments = f"{path}, x, q, source{suffix}.q0, {code}, keep_variations=True"
        lines.append(f"{band} = ed.evolve_set({arguments})")
        lines += _printing(f"{band}.lower[name].T, {band}.upper[name].T")
    if drawn.marked:
        grids = f"[{_from_set(path, members, 'scale')} for scale in q]"
        lines += [_x_and_q(curves, drawn.points[drawn.marked]), f"published{suffix} = {grids}"]
        lines += _printing(f"np.ravel([grid.xf(name, x) for grid in published{suffix}])")
    return lines


def view_lines(name: str, s: Settings, reads: Collection[str]) -> list[str]:
    """They give the view itself, once `source` is defined."""
    own = {n: value for n, value in changed(s).items() if n in reads and n not in INPUT_NAMES}
    table = s.own_table if "own_table" in reads else None
    in_view = f"against={s.against!r}, x={s.x!r}, q={s.q!r}"  # which a table would move
    return [
        "pn.extension(inline=True)",
        f"settings = {_call('app.Settings', own)}",
        f"settings.use(source{f', name={s.set_name!r}' * bool(s.set_name)})",
        *([f"settings.overlay({table.path!r})  # the table's file"] if table else []),
        *([f"settings.param.update({in_view})"] if table else []),
        f"app.{name}(settings).servable()  # in a notebook, or by panel serve",
    ]
