"""The picture of intrinsic charm, for the views that show a set."""

from ...models.settings import Settings
from ...plots.evolution.charm import charm_chart
from ...studies.evolution.charm import Charm, across_the_threshold
from ...studies.evolution.distributions import Curves
from ...studies.evolution.variants import PLOT_RTOL
from ..exports.snippet import points_code, source_lines, theory_code
from ..style import paragraph
from ..view import Shown, notify
from .naming import titled

CHARM_GRID = '"charm" minmax(0, 1fr) / 1fr'
# The settings that the picture does without.
NOT_FOR_CHARM = ("x", "q", "against", "y_scale", "distribution")


def charm_shown(s: Settings) -> Shown:
    source = s.source()
    result = across_the_threshold(source, s.theory_at(s.order, with_masses=True))
    edges = None
    if members := s.set_in_use():
        drawn = members.curves(Curves("x", result.x, result.q, {}), result.theory)
        notify(*members.remarks, *drawn.cautions)
        edges = drawn.edges.get("c")
    headline = (
        f"The input is evolved from Q0 = {source.q0:g} GeV to charm's threshold, and matched "
        "across it. This plot always has intrinsic quarks, and a variable nf."
    )
    chart = titled(charm_chart(result, edges), s.loaded_name())
    return Shown(paragraph("heading", headline), {"charm": chart}, result)


def charm_lines(s: Settings, result: Charm) -> list[str]:
    table = f"ed.evolve(source, theory, x, {result.q!r}, {PLOT_RTOL}, at_mass=side)"
    return [
        *source_lines(s),
        f"theory = {theory_code(result.theory)}",
        f"x = {points_code(result.x)}",
        'for side in "lower", "upper":',
        f'    print({table}["c"].T)',
    ]
