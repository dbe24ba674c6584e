"""A rule's file, as people save it, gives the same rule or names what is wrong."""

import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import evoldash as ed
from evoldash.formats.rules import table as rule_table
from evoldash.formats.rules.reader import parse_rule
from evoldash.mellin.codes import CODES
from evoldash.mellin.contours import Parabola, gauss_laguerre

RULE = ed.Rule.ray(1.9, 135, [0, 1, 3, 9], 4)
NAMES = ["re_z", "im_z", "re_w", "im_w"]
HEADER = ",".join(NAMES) + "\n"
RELEASED = Path(__file__).parents[1] / "releases" / "4fe004b" / "rule.csv"


def columns(z=RULE.z, w=RULE.weights):
    return np.column_stack([z.real, z.imag, w.real, w.imag])


def lines(between=",", spelt=repr, table=None):
    table = columns() if table is None else table
    return "".join(between.join(map(spelt, row)) + "\n" for row in table.tolist())


def each_line(pattern):
    rows = enumerate(columns().tolist(), 1)
    return "".join(pattern.format(*row, j=j) + "\n" for j, row in rows)


def by_numpy(table, **options):
    np.savetxt(text := io.StringIO(), table, **options)
    return text.getvalue()


def with_comma(value):
    return repr(value).replace(".", ",")


def exponent_apart(value):
    mantissa, exponent = f"{value:.16e}".split("e")
    return mantissa, int(exponent)


def read(text):
    return parse_rule(text if isinstance(text, bytes) else text.encode(), "mine.csv")


PLAIN = HEADER + lines()
FRAME = pd.DataFrame(columns(), columns=NAMES)
SAVED = {
    "no header": lines(),
    "no last newline": PLAIN.rstrip(),
    "semicolons": PLAIN.replace(",", ";"),
    "tabs": "Re z\tIm z\tRe w\tIm w\n" + lines("\t"),
    "markdown": "| re_z | im_z | re_w | im_w |\n|---|---|---|---|\n" + each_line("|{}|{}|{}|{}|"),
    "spaces after commas": lines(", "),
    "decimal commas": "sep=;\n" + HEADER.replace(",", ";") + lines(";", with_comma),
    "decimal commas and spaces": lines("  ", with_comma),
    "decimal commas in quotes": HEADER + lines(",", lambda v: f'"{with_comma(v)}"'),
    "fortran": " 12\n" + lines(" ", lambda v: f"{v:25.16E}".replace("E", "D")),
    "fortran, three digits": lines(" ", lambda v: "{}{:+04d}".format(*exponent_apart(v))),
    "fortran, no gaps": lines("", lambda v: f"{v:23.16E}"),
    "fortran, complex": each_line(" ({},{})  ({},{})"),
    "a list": "[\n" + each_line("  [{}, {}, {}, {}],") + "]\n",
    "bom and crlf": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": PLAIN.replace(",", "\t").encode("utf-16"),
    "title": "Contour of Müller, 2024, run 3\n\n".encode("cp1252") + PLAIN.encode(),
    "title, no header": "Ray from 1.9 at 135 degrees\n" + lines(" "),
    "a title of numbers": "Ray 1.9 135 4\n" + PLAIN.replace(",", " "),
    "settings above the header": "1.9,135\n\nedges,0,1,3,9\n" + PLAIN,
    "a title with numbers, no header": "c = 1.9, at 135, 4 points, 12 nodes\n" + lines(" "),
    "comments": "! mine\n% too\n" + each_line("{} {} {} {}  # node {j}\n// next") + "END\n",
    "a spreadsheet's margins": ",Mine,,,,\n,,,,,\n," + HEADER + each_line(",{},{},{},{},"),
    "reordered": "Im(w),Re(w),z.imag,Real part of z\n" + lines(table=columns()[:, ::-1]),
    "reordered, in words": "Re w Im w Re N Im N\n" + each_line("{2} {3} {0} {1}"),
    "reordered, in a comment": by_numpy(columns()[:, [0, 2, 1, 3]], header="zr wr zi wi"),
    "a comment with more words": "# columns: wr wi zr zi\n" + each_line("{2},{3},{0},{1}"),
    "complex": by_numpy(np.column_stack([RULE.z, RULE.weights])),
    "complex, reordered": pd.DataFrame({"weight": RULE.weights, "z": RULE.z}).to_csv(),
    "pandas": FRAME.to_csv(),
    "pandas, no names": pd.DataFrame(columns()).to_csv(),
    "pandas, no names or index": pd.DataFrame(columns()).to_csv(index=False),
    "R": '"V1","V2","V3","V4"\n' + each_line('"{j}",{},{},{},{}'),
    "an index": each_line("{j} {} {} {} {}"),
    "an index with no name": " ".join(NAMES) + "\n" + each_line("{j} {} {} {} {}"),
    "more columns": "n,re_z,im_z,t,re_w,im_w,note\n" + each_line('{j},{},{},0.5,{},{},"a, b"'),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_file_as_people_save_it_gives_the_same_rule(how):
    assert read(SAVED[how]) == RULE


def with_cell(line, column, cell, text=PLAIN):
    rows = [row.split(",") for row in text.splitlines()]
    rows[line - 1][column] = cell
    return "".join(",".join(row) + "\n" for row in rows)


BROKEN = {
    "no nodes in it": HEADER,
    "there are no nodes": "",
    "line 4: re_w = NaN must be finite": with_cell(4, 2, "NaN"),
    "line 13: im_w = 1e999 must be finite": with_cell(13, 3, "1e999"),
    "line 1: re_z = 'l.9' is not a number": with_cell(1, 0, "l.9", lines()),
    "'Ray' is not a number. If the line is a title": "Ray 1.9 135 4\n" + lines(" "),
    "line 1: re_z = 'n/a' is not a number": with_cell(1, 0, "n/a", lines()),
    "line 2: '1 2 3' has 3 columns": HEADER + "1,2,3\n" + lines(),
    "line 2: '1 2 3 4 note' has 5 columns": "re_z im_z re_w im_w\n1 2 3 4 note\n" + lines(" "),
    "line 1: '1 2 3 4 first' has 5 columns": "1 2 3 4 first\n" + lines(" "),
    "line 1: 'Nodes 1 2 3 4' has 5 columns": "Nodes 1 2 3 4\n" + lines(" "),
    "line 2: re_z = '#VALUE!' is not a number": with_cell(2, 0, "#VALUE!"),
    "line 3: im_z is missing": with_cell(3, 1, ""),
    "line 3: im_z = '(0.5)' is not a number": with_cell(3, 1, "(0.5)"),
    "Fortran prints stars": with_cell(5, 1, "*******"),
    "line 14: '1.5' has 1 column, where other lines have 4. Was the file cut": PLAIN + "1.5",
    "line 13: the file ends in": PLAIN[:-12],
    "the file ends in '0'": PLAIN.rpartition(".")[0],
    "line 12: the file ends in": by_numpy(columns())[:-5],
    "line 1: there are 3 columns": lines(table=columns()[:, :3]),
    "line 1: there are 5 columns": each_line("{0} {1} {2} {3} {0}"),
    "With decimal commas, part the columns by semicolons": HEADER + lines(",", with_comma),
    "line 1: the header 're_z,im_z,re_w,re_w' has more than one": with_cell(1, 3, "re_w"),
    "has no column for re_z": "r,phi,size,angle\n" + lines(),
    "line 14: re_z = 're_z' is not a number": PLAIN + PLAIN,
    "the same decimal mark": lines(";") + "1,500;1;1;1\n",
    "line 3: the column x changes": "x," + HEADER + each_line("0.{j},{},{},{},{}"),
    "line 14: 'Total' is no node": FRAME.to_csv() + "Total,1,2,3,4\n",
    "Save the rule as CSV": b"PK\3\4\0\0",
    "not a text file": b"\x93NUMPY\1\0",
}


@pytest.mark.parametrize("cause", BROKEN)
def test_a_broken_file_names_the_cause(cause):
    with pytest.raises(ed.InputError, match=f"^mine.csv.*{re.escape(cause)}"):
        read(BROKEN[cause])


def trapezoid():
    steps = np.append(0.5, np.ones(30)) * 0.25j / np.pi
    return ed.Rule(1.5 + 0.25j * np.arange(31), steps)


def kosower(nodes):
    found = gauss_laguerre(Parabola(1.5, 0.7, -0.6), nodes)
    return ed.Rule(found.z, found.weights)


HALVES = [RULE, trapezoid(), kosower(1), kosower(4), *(code.rule(0.1) for code in CODES.values())]


@pytest.mark.parametrize("rule", HALVES, ids=repr)
@pytest.mark.parametrize(
    ("factor", "sign"), [(0.5, -1), (1, -1), (0.5, 1), (1, 1), (-0.5j, 1)], ids=str
)
def test_both_half_planes_are_neither_doubled_nor_cancelled(rule, factor, sign):
    z, w = rule.z, factor * rule.weights
    both = columns(np.append(z, z[::-1].conj()), np.append(w, sign * w[::-1].conj()))
    assert read(lines(table=both)) == rule


@pytest.mark.parametrize(("step", "on_axis"), [(0.5, 0.5), (1, 1), (1, 0.5)])
def test_a_node_on_the_axis_counts_once(step, on_axis):
    j = np.arange(-30, 31)
    whole = columns(1.5 + 0.25j * j, np.where(j, step, on_axis) * 0.25j / np.pi)
    assert read(lines(table=whole)) == trapezoid()


@pytest.mark.parametrize("rule", HALVES, ids=repr)
@pytest.mark.parametrize("sign", [1, -1])
def test_the_lower_half_alone_serves(rule, sign):
    assert read(lines(table=columns(rule.z.conj(), sign * rule.weights.conj()))) == rule


def test_halves_that_do_not_fit_are_refused():
    z, w = np.append(RULE.z, RULE.z.conj()), np.append(RULE.weights, RULE.weights.conj())
    for cause, table in {
        "line 12: this node has no mirror": columns(z, w)[:-1],
        "line 13: the two half-planes cancel": columns(z, 7 * w),
        "line 24: this node mirrors another, but": columns(z, w * np.append(np.ones(23), 2)),
    }.items():
        with pytest.raises(ed.InputError, match=cause):
            read(lines(table=table))


def test_any_rule_comes_back_exactly(tmp_path):
    random = np.random.default_rng(1)
    parts = random.normal(size=(2, 50, 2)) * 10.0 ** random.integers(-200, 90, (2, 50, 2))
    doubled = np.append(RULE.z, RULE.z.conj()), np.append(RULE.weights, -RULE.weights.conj())
    for z, w in (parts.view(complex)[..., 0], doubled, ([1j], [2 + 3j]), ([2 - 1j], [1])):
        ed.write_rule(tmp_path / "rule.CSV", ed.Rule(z, w), overwrite=True)
        assert ed.read_rule(tmp_path / "rule.CSV") == ed.Rule(z, w)


def test_a_tuned_rule_is_written_with_its_range(tmp_path):
    tuned = ed.tune(ed.Moments(lambda z: 1 / z**2, pole=0), 0.01, 1e-3)
    ed.write_rule(path := tmp_path / "tuned.csv", tuned)
    rule = ed.read_rule(path)
    value = (rule.weights * 0.01 ** (1 - rule.z) / rule.z**2).imag.sum()
    assert value == pytest.approx(0.01 * np.log(100), rel=1e-3)
    assert "For x from 0.00631 to 0.01585" in path.read_text("utf-8")


def test_a_released_file_opens_whole_and_not_in_part():
    stored = RELEASED.read_text("utf-8").splitlines(keepends=True)
    rule = ed.read_rule(RELEASED)
    assert (columns(rule.z, rule.weights) == np.loadtxt(stored[4:], delimiter=",")).all()
    with pytest.raises(ed.InputError, match="line 1: it promises 4 nodes, but the file holds 3"):
        read("".join(stored[:-1]))


@pytest.mark.parametrize(
    ("suffix", "mark"), [("py", "def xf"), ("hpp", "template"), ("F90", "end module")]
)
def test_the_suffix_picks_the_language(suffix, mark, tmp_path):
    ed.write_rule(path := tmp_path / f"rule.{suffix}", RULE)
    assert mark in path.read_text("utf-8")
    with pytest.raises(ed.InputError, match="not from code"):
        ed.read_rule(path)


def test_a_failed_write_loses_nothing(tmp_path, monkeypatch):
    def full_disk(path, *_, **__):
        path.write_bytes(b"half")
        raise OSError(28, "No space left on device")

    ed.write_rule(path := tmp_path / "rule.csv", RULE)
    monkeypatch.setattr(Path, "write_text", full_disk)
    for cause, (target, rule, overwrite) in {
        "exists already": (path, trapezoid(), False),
        "No space left": (path, trapezoid(), True),
        r"must be an evoldash\.Rule": (path, "pegasus", True),
        "the suffix picks": (tmp_path / "rule.xlsx", RULE, True),
    }.items():
        with pytest.raises(ed.InputError, match=cause):
            ed.write_rule(target, rule, overwrite=overwrite)
    assert list(tmp_path.iterdir()) == [path]
    assert ed.read_rule(path) == RULE


def test_too_many_nodes_are_refused_before_any_is_parsed(monkeypatch):
    monkeypatch.delattr(rule_table, "layout_of")
    for count in (100_001 + 1000, 5_000_000):
        with pytest.raises(ed.InputError, match="100,000"):
            read("2,1,0,1\n" * count)


def test_the_limit_is_exact(monkeypatch):
    monkeypatch.setattr(rule_table, "MOST_RULE_NODES", RULE.nodes)
    assert read("2024 run\n" + PLAIN) == RULE
    with pytest.raises(ed.InputError, match="too many nodes"):
        read(PLAIN + "2,1,0,1\n")
