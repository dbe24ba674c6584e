import numpy as np
import pytest

import evoldash as ed

from ..support import MASSES, PAPER, TOY

NAN = float("nan")
CHARM = ed.Input(1.2, {"c": [(1, 0, 5)]})


def evolve(x=0.1, q=10, theory=PAPER, source=TOY, **options):
    return ed.evolve(source, theory, x, q, **options)


CASES = {
    r"x = 0.0 .* \(0, 1\]": lambda: evolve(x=[0.1, 0]),
    r"x = 1.5 ": lambda: evolve(x=1.5),
    r"x = nan": lambda: evolve(x=[0.1, NAN]),
    r"x = \[\]": lambda: evolve(x=[]),
    r"x = '0.1'": lambda: evolve(x="0.1"),
    r"x = \[\[0.1\], 0.2\]": lambda: evolve(x=[[0.1], 0.2]),
    r"x = 1 is not allowed": lambda: evolve(x=1, source=ed.Input(2, {"g": [(1, 0, -0.5)]})),
    r"q = inf": lambda: evolve(q=np.inf),
    r"q = -3": lambda: evolve(q=-3),
    r"Q = 0.25 GeV .* Landau pole.*above about 0.3": lambda: evolve(q=[10, 0.25]),
    r"Q = 0.2 GeV .* Landau": lambda: evolve(q=0.2, theory=ed.Theory()),
    r"Q = 0.1 GeV .* Landau": lambda: evolve(q=0.1, theory=ed.Theory("LO")),
    r"Q = 0.3 GeV .* Landau": lambda: evolve(q=0.3, theory=ed.Theory(running="newton")),
    r"Q = 0.15 GeV .* Landau": lambda: evolve(source=ed.Input(0.15, TOY.terms)),
    r"rtol = 0 ": lambda: evolve(rtol=0),
    r"limit is 100000": lambda: evolve(x=np.full(100_001, 0.1)),
    r"limit is 10000": lambda: evolve(q=range(2, 10**12)),
    r"limit is 4000000": lambda: evolve(x=np.full(5000, 0.1), q=np.full(1000, 5.0)),
    r"method = 'kosower' must be an evoldash.Kosower": lambda: evolve(method="kosower"),
    r"theory = .* must be an evoldash.Theory": lambda: evolve(theory=TOY),
    r"holds the c quark.*nf of 4": lambda: evolve(source=CHARM, theory=ed.Theory(nf=3)),
    r"holds the c quark.*1.41421356": lambda: evolve(source=CHARM, theory=ed.Theory(masses=MASSES)),
    r"'gluon'. Did you mean 'g'": lambda: evolve()["gluon"],
    r"q0 = 2.0, but q0 = 3.0": lambda: ed.Evolver(PAPER, 3, 0.1, 10)(TOY),
    r"'ubr'. Did you mean 'ubar'": lambda: ed.Input(2, {"ubr": []}),
    r"Did you mean 'les-houches'": lambda: ed.Input.preset("leshouches"),
    r"term 2 of g, b = -1.*moment.*does not exist": lambda: ed.Input(
        2, {"g": [(1, 0, 3), (1, 0, -1)]}
    ),
    r"term 1 of u, a = -1.2": lambda: ed.Input(2, {"u": [(1.0, -1.2, 3.0)]}),
    r"A = nan": lambda: ed.Input(2, {"g": [(NAN, 0.0, 3.0)]}),
    r"three numbers": lambda: ed.Input(2, {"g": (1, 0, 3)}),
    r"limit is 2000": lambda: ed.Input(2, {"g": [(1, 0, 3)] * 2001}),
    r"q0 = None": lambda: ed.Input(None, {}),
    r"order 'nlo'. Did you mean 'NLO'": lambda: ed.Theory(order="nlo"),
    r"Did you mean 'truncated'": lambda: ed.Theory(solution="truncate"),
    r"nf = 7 .* 3 to 6": lambda: ed.Theory(nf=7),
    r"alpha_s = True": lambda: ed.Theory(alpha_s=True),
    r"masses = \(4.5, 1.4, 175.0\) are out of order": lambda: ed.Theory(masses=(4.5, 1.4, 175)),
    r"give three": lambda: ed.Theory(masses=[1.4, 4.5]),
    r"lambda_qcd = 3 puts the Landau pole": lambda: ed.Theory.from_lambda(3),
    r"nodes = 0 .* 1 to 128": lambda: ed.Kosower(nodes=0),
    r"nodes = 2.5": lambda: ed.Kosower(nodes=2.5),
    r"n = 100000": lambda: ed.Steps("resummed", 100_000),
}


@pytest.mark.parametrize("message", CASES)
def test_the_error_names_the_cause(message):
    with pytest.raises(ValueError, match=message) as caught:
        CASES[message]()
    assert isinstance(caught.value, ed.InputError)
