"""The lab's plots, for contours or for somebody's rule."""

from dataclasses import replace

from ...errors import InputError, collected_warnings
from ...models.handles import handle_places
from ...models.settings import Settings
from ...plots.chart import Chart
from ...plots.contours.plane import complex_plane
from ...plots.contours.quadrature import along_contours, bracket, convergence
from ...plots.contours.rule_lab import along_rule, errors_by_x, rule_plane
from ...plots.contours.spread import variant_spread
from ...plots.palette import CONTOURS, OWN_RULE
from ...studies.contours.fitted import rests_on_a_fit
from ...studies.contours.lab import Lab
from ...studies.contours.rule_lab import RuleLab
from ...studies.evolution.spread import spread_of
from ...tables.cautions import PHOTON_LEFT_OUT
from ...tables.distribution import Evolved
from ..view import notify


def charts_of(lab: Lab | RuleLab, s: Settings) -> dict[str, Chart]:
    if isinstance(lab, RuleLab):
        charts = {"integrand": along_rule(lab), "convergence": errors_by_x(lab)}
    else:
        charts = {"bracket": bracket(lab), "convergence": convergence(lab)}
        charts["integrand"] = charts["bracket"] if s.along == "bracket" else along_contours(lab)
    return {"plane": plane_of(lab), **charts, **_variants(lab, s)}


def plane_of(lab: Lab | RuleLab) -> Chart:
    if isinstance(lab, RuleLab):
        return rule_plane(lab)
    return complex_plane(lab, handle_places(lab.draggable))


def _variants(lab: Lab | RuleLab, s: Settings) -> dict[str, Chart]:
    """A function that is not an evolved distribution has none."""
    if not isinstance(evolved := lab.integrand.moments, Evolved) or s.other_function():
        return {}
    source = s.source()
    # QED has one variant only, so those of QCD are shown, where they can do without the photon.
    if s.qed and (evolved.reading.names == ("photon",) or (source.has_photon and not source.grid)):
        return {}
    try:
        nlo = replace(s.theory_at("NLO"), alpha_em=None)
        with collected_warnings() as said:
            spread = spread_of(evolved, source, nlo, lab.integrand.x)
        notify(*(text for text in said if text != PHOTON_LEFT_OUT))
    except InputError as refusal:
        notify(f"The NLO variants are left out. {refusal}")
        return {}
    if isinstance(lab, RuleLab):
        error, mark = lab.finding.value / lab.finding.exact - 1, (lab.verdict.nodes, OWN_RULE)
    elif lab.studies:
        error, mark = lab.sums[0].error, (lab.nodes, CONTOURS[lab.studies[0].key].colour)
    else:
        error, mark = 0.0, (0, OWN_RULE)
    is_a_fit = rests_on_a_fit(lab.integrand)
    return {"variants": variant_spread(spread, evolved, *mark, error, is_a_fit)}
