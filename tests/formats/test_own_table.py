"""Tables as people save them are read, or refused by cause."""

import re

import numpy as np
import pytest

from evoldash.errors import FileError
from evoldash.formats.own_table.reader import parse_table
from evoldash.studies.evolution.overlay import spelt

PLAIN = "x,Q,g,ubar\n0.001,10,21.5,1.25\n0.1,10,1.5,0.0875\n0.001,100,35.5,1.75\n"
HELD = {
    ("g", 0.001, 10): 21.5,
    ("g", 0.1, 10): 1.5,
    ("g", 0.001, 100): 35.5,
    ("ubar", 0.001, 10): 1.25,
    ("ubar", 0.1, 10): 0.0875,
    ("ubar", 0.001, 100): 1.75,
}
BODY = PLAIN.partition("\n")[2]
SPACED = BODY.replace(",", "   ")
SQUARED = BODY.replace(",100,", ",1e4,").replace(",10,", ",100,")


def read(text):
    return parse_table(text if isinstance(text, bytes) else text.encode(), "mine.csv")


def held(text):
    return {
        (spelt(each.mixture), x, q): value
        for each in read(text).columns
        for x, q, value in zip(each.x, each.q, each.values, strict=True)
    }


@pytest.mark.parametrize("title", ["photon", "x gamma", "xγ", "22", r"$x\gamma$"])
def test_a_photon_has_a_column(title):
    assert held(PLAIN.replace("ubar", title))["photon", 0.1, 10] == 0.0875


SAME = {
    "with a BOM and CRLF": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": PLAIN.replace(",", "\t").encode("utf-16"),
    "semicolons and decimal commas": "sep=;\n" + PLAIN.replace(",", ";").replace(".", ","),
    "quoted decimal commas": re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', PLAIN),
    "NumPy's header": "# x Q g ubar\n" + SPACED,
    "a header with other separators": "# columns: x, Q, g, ubar\n" + SPACED,
    "a numbered header": "# 1:x 2:Q 3:g 4:ubar\n" + SPACED,
    "units and spaces": "#  x   Q [GeV]   x g   x ubar\n" + SPACED,
    "arguments": "x,Q (GeV),xg(x,Q),x*u_bar(x,Q)\n" + BODY,
    "PDG ids": "x Q 21 -2\n" + SPACED,
    "LaTeX": "$x$,$\\mu_F$,$xg$,$x\\bar{u}$\n" + BODY,
    "Q2": "X,Q2,Gluon,UBAR\n" + SQUARED,
    "mu squared": "x,mu^2 [GeV^2],g,ū\n" + SQUARED,
    "MeV": "x,Q/MeV,g,ub\n" + BODY.replace(",100,", ",1e5,").replace(",10,", ",1e4,"),
    "Fortran": "x Q g ubar\n1.0D-03 1.D+01 2.15D+01 1.25D0\n.1 10. 1.5 8.75d-2\n.001 1D2 35.5 1.75",
    "titles, blank lines and a footer": f"Run 12 of 2024\n\n{PLAIN}\n,,,\nDone in 3 s\n",
    "an index": ",x,Q,g,ubar\n" + "".join(f"{i},{s}\n" for i, s in enumerate(BODY.split())),
    "Markdown": "|x|Q|g|ubar|\n|--|--|--|--|\n"
    + "".join(f"|{s}|\n" for s in BODY.replace(",", "|").split()),
    "a block for each Q": "# Q0 = 2, alpha_s(Q) = 0.3\n# x g ubar\n# Q = 10 GeV\n"
    "0.001 21.5 1.25\n0.1 1.5 0.0875\n\n# Q^2 = 10^4 GeV^2\n0.001 35.5 1.75\n",
    "blocks with headers of their own": "Evaluating PDFs at Q =   10.000 GeV\n x g ubar\n"
    "0.001 21.5 1.25\n0.1 1.5 0.0875\nEvaluating PDFs at Q =  100.000 GeV\n x ubar g\n"
    "0.001 1.75 35.5\n",
    "a block for each x": "# x = 1e-3\nQ,g,ubar\n10,21.5,1.25\n100,35.5,1.75\n"
    "# x = 0.1\n10,1.5,0.0875\n",
    "a row for each value": "flavour,x,Q,xf\n"
    + "".join(f"{name},{x},{q},{value}\n" for (name, x, q), value in HELD.items()),
    "spaces after commas, and an empty column": "value, xf, Q, x, series\n"
    + "".join(f", {value}, {q}, {x}, {name}\n" for (name, x, q), value in HELD.items()),
    "two columns under a title with numbers": "Run 1 of 2 at 3 loops\n"
    + "".join(f"# Q = {q}\nx,{name}\n{x},{value}\n" for (name, x, q), value in HELD.items()),
    "a comment that looks like a header": PLAIN.replace("0.1,", "# x and u next\n0.1,"),
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_values(form):
    assert held(SAME[form]) == HELD


@pytest.mark.parametrize(
    ("title", "meaning", "times_x"),
    [
        ("0", "g", None),
        ("xb", "b", True),
        ("xf(-1)", "dbar", True),
        ("xuv", "uv", True),
        ("u_valence", "uv", None),
        ("x(d-dbar)", "dv", True),
        ("f_s", "s", False),
        ("xf_bb", "bbar", True),
        ("antitop", "tbar", None),
        ("xΔd", "d", True),
        ("D(c)", "c", None),
        ("Sigma", "singlet", None),
        ("2(ubr+dbr)", "2(dbar + ubar)", None),
        ("xL-", "dbar − ubar", True),
        ("c+", "c + cbar", None),
        ("s_v", "s − sbar", None),
    ],
)
def test_titles_of_flavours(title, meaning, times_x):
    (column,) = read(f"x,Q,{title}\n0.1,10,1.5\n").columns
    assert (spelt(column.mixture), column.times_x) == (meaning, times_x)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rows of numbers"),
        ("x,Q,g\n", "no rows of numbers"),
        (BODY, "line 1: no header"),
        ("log10x,y,g,u\n" + BODY, "line 1: 'log10x,y,g,u' does not name both x"),
        ("Q,g\n10,1\n", "line 1: the header has no column x"),
        ("x,Q,F2,xF3\n" + BODY, "does not name both x and a flavour"),
        ("x,Q,g,gluon\n" + BODY, "'g' and 'gluon' name the same flavour"),
        ("x,Q,mu,g\n" + BODY, "line 2: 'Q' and 'mu' disagree"),
        ("x,Q (GeV^2),g,u\n" + BODY, "leaves open if it is Q or Q²"),
        ("x,Q2,g\n0.1,-4,1\n", "'Q2' must be a positive number"),
        ("# from Q = 2 to Q = 100\nx,g\n0.1,1\n", "disagree. Add a column Q"),
        (PLAIN.replace(",1.5,", ",1.5?,"), "line 3: g = '1.5?' is not a number"),
        (PLAIN.replace("0.1,10,1.5", "0.1,ten,high"), "line 3: Q = 'ten' is not a number"),
        (PLAIN.replace(",1.5,", ",*****,"), "Fortran prints stars"),
        (PLAIN.replace("\n0.1,", "\n,"), "line 3: x is missing"),
        (PLAIN + "Total,120,58.5,3\n", "line 5: x = 'Total' is not a number"),
        (PLAIN[:-6], "has 3 columns, and the header on line 1 has 4. Was the file cut short?"),
        (PLAIN + "0.0", "line 5: '0.0' has 1 column"),
        (PLAIN.replace(".", ","), "part the columns by semicolons"),
        ("x;Q;g\n0.1;1,000;1.5\n", "one may group thousands"),
        (b"PK\3\4 and so on", "workbook"),
        ("PdfType: central\nFormat: lhagrid1\n---\n", "Upload it in the LHAPDF view"),
        pytest.param("x,Q,g\n" + "0.1,10,1\n" * 100_001, "100,000 lines", id="many lines"),
        pytest.param("x,Q,g\n" + "1," * 9000, "18,000 characters", id="a long line"),
        pytest.param("Some words\n" * 5000, "too much text", id="prose"),
        pytest.param(
            "x,Q,g\n" + "".join(f"{i}e-4,{i},1\n" for i in range(2, 1100)),
            "1,098 different x and 1,098 different Q are too many",
            id="scattered",
        ),
    ],
)
def test_a_refusal_names_the_file_and_the_cause(text, cause):
    with pytest.raises(FileError, match=f"^mine.csv.*{re.escape(cause)}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "remark", "count"),
    [
        (PLAIN.replace("ubar", "muon"), "Left out, as no flavour: 'muon'", 3),
        (PLAIN.replace("21.5", "nan").replace("1.75", ""), "2 values are empty, NaN", 4),
        (SAME["a block for each Q"], "no column Q, which is taken from line 3 and those like", 6),
        ("x Q g\n" + "0.1 10 1.234567E-03\n" * 5 + "0.2 10 1.23", "ends in '1.23'", 6),
    ],
)
def test_what_is_left_out_or_assumed_is_said(text, remark, count):
    table = read(text)
    assert remark in " ".join(table.remarks)
    assert table.x.size == count


def test_a_damaged_file_is_read_or_refused():
    random = np.random.default_rng(1)
    forms = [text for text in SAME.values() if isinstance(text, str)]
    refusals = []
    for _ in range(600):
        text = list(random.choice(forms))
        for place in random.integers(len(text), size=3):
            text[place] = random.choice([*',;#"\n xQ=-+/(e.0', ""])
        try:
            assert read("".join(text)).columns
        except FileError as error:
            refusals.append(str(error))
    assert 50 < len(refusals) < 550
    assert all(each.startswith("mine.csv") for each in refusals)
