"""The integrand that is studied, and the contours on it."""

import param

from ..checks import SCALE_RANGE
from ..qcd.flavours import PARTICLES
from ..studies.contours.gallery import GALLERY
from ..studies.contours.integrand import X_RANGE
from ..studies.contours.schemes import CONTOURS
from ..studies.contours.study import PAPER_TOLERANCE, TOLERANCE_RANGE
from ..tables.crossing import S_MIN_RANGE
from ..tables.readings import QUANTITIES
from .fields import choice, number

EVOLVED = "evolved"
OWN_CONTOUR = ("c0", "c2", "c3")


class ContourSettings(param.Parameterized):
    distribution = choice("uv", "Flavour", ("uv", "dv", "g", "singlet", *PARTICLES[1:]))
    quantity = choice("f", "Integrand", QUANTITIES)
    function = choice(EVOLVED, "Function gallery", (EVOLVED, *GALLERY))
    moments = param.Parameter(precedence=-1, doc="An `evoldash.Moments` for the lab to study.")
    s_min = number(1.0, "s_min (GeV²)", S_MIN_RANGE)
    x = number(1e-3, "x", X_RANGE)
    q = number(10.0, "Q (GeV)", SCALE_RANGE)

    nodes = param.Integer(4, label="Nodes", bounds=(1, 64))
    q1 = number(100.0, "Q1 (GeV)", SCALE_RANGE)
    tolerance = number(PAPER_TOLERANCE, "Tolerance", TOLERANCE_RANGE)
    contours = param.ListSelector(
        ["kosower", "descent", "diagonal", "textbook"],
        objects=list(CONTOURS),
        label="Contours shown",
    )
    c0 = number(None, "c0", (-1e9, 1e9))
    c2 = number(None, "spacing c2", (1e-9, 1e9))
    c3 = number(None, "curvature c3", (-1e9, 1e9))
