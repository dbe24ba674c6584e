"""Terms and equation numbers that explain themselves. `assets/tips.js` shows the tips."""

import html
import re

from .equations import EQUATIONS
from .formulae import typeset

# By the pattern that finds each in a text.
TERMS = {
    "poles?": "A value of $z$ at which a moment is infinite.",
    "saddles?": "The mountain pass of $|F|$: its lowest point along the real axis, and its highest "
    "along a good contour.",
    "moments?": "The number $f^{z} = ∫ x^{z−1} f(x) dx$. As a function of $z$, it is the Mellin "
    "transform of $f$.",
    "nodes?": "A point of the contour at which the integrand is computed. The integral is a "
    "weighted sum over the nodes.",
    "contours?": "The path in the complex plane of $z$ along which moments are integrated to give "
    "$x·f$.",
    "residues?": "What a pole adds to a contour integral: the $R$ in $F ≈ R/(z − p)$.",
    "steepest descent": "The path down from the saddle on which $|F|$ falls fastest. The phase of "
    "$F$ is constant on it, so nothing cancels.",
    "LO": "Leading order: only the first term of the series in $α_{s}$ is kept.",
    "NLO": "Next-to-leading order: two terms of the series in $α_{s}$ are kept.",
    "NNLO": "Next-to-next-to-leading order: three terms of the series in $α_{s}$ are kept.",
    "N3LO": "One order beyond NNLO: four terms of the series in $α_{s}$ are kept. The fourth is "
    "known only approximately.",
    "μR": "The renormalisation scale, at which $α_{s}$ is taken. The whole series does not depend "
    "on it, so what is left of the dependence hints at the missing orders.",
    "thresholds?": "The scale at which a heavy quark becomes active: its mass, or near it.",
    "matching scales?": "The threshold $μ$ at which the distributions with $n_{f}$ flavours are "
    "turned into those with one more. It is near the quark's mass, and otherwise a free choice.",
    "MS-bar": "A definition of a quark's mass that depends on the scale. The value given is "
    "$m(m)$, which is lower than the pole mass.",
    "[Ii]ntrinsic": "Of a heavy quark: present in the hadron below its threshold, and not only "
    "radiated by gluons. It is frozen there, and does not evolve.",
    "QED": "Quantum electrodynamics. With it quarks also radiate photons, with the coupling "
    "$α ≈ 1/133$.",
    "photons?": "The particle of light, $γ$. With QED it is a parton like the gluon, but rarer.",
    "non-singlets?": "A difference of quark distributions, such as $u − ū$. The gluon drops out, "
    "so it evolves alone.",
    "singlet": "The sum of all quarks and antiquarks, $Σ$. It mixes with the gluon as it evolves.",
    "valence": "Quarks less antiquarks of one flavour. A proton has two valence up quarks, and one "
    "down.",
    "partons?": "A quark, antiquark or gluon, or with QED a photon: what a proton, or any other "
    "hadron, is made of.",
    "gluons?": "The particle that carries the strong force. Quarks radiate gluons, and gluons "
    "split into quarks or more gluons.",
    "sum rules?": "A moment whose value is known beforehand, such as the number of valence "
    "quarks or the total momentum.",
    "GeV": "A unit of energy. A proton's mass is about 1 GeV.",
    "Cauchy's theorem": "The integral of an analytic function does not change when its path is "
    "moved, as long as the path crosses no pole.",
}
_TIPS = [*TERMS.values()]
_FOUND = re.compile(
    r"(?P<skip><(pre|button|h2)\b.*?</\2>|<[^>]*>)"
    rf"|(?P<equation>\b[Ee]q\. (?P<number>{'|'.join(map(re.escape, EQUATIONS))})\b)"
    r"|(?<![\w-])(?:" + "|".join(f"(?P<t{i}>{p})" for i, p in enumerate(TERMS)) + r")(?![\w-])",
    re.DOTALL,
)


def with_tip(text: str, tip: str) -> str:
    """Where the script is not loaded, the browser shows the title."""
    plain = re.sub(r"[{]([^{}]{2,})[}]", r"(\1)", tip).translate(str.maketrans("", "", "${}"))
    tips = f'title="{html.escape(plain)}" data-tip="{html.escape(typeset(tip))}"'
    return f'<span class="term" tabindex="0" {tips}>{text}</span>'


def explained(markup: str) -> str:
    """Gives a tip to each equation number, and to the first use of each term."""
    seen = set()

    def marked(found: re.Match[str]) -> str:
        if found["equation"]:
            return with_tip(found[0], EQUATIONS[found["number"]])
        if found["skip"] is not None or found.lastgroup in seen:
            return found[0]
        seen.add(found.lastgroup)
        return with_tip(found[0], _TIPS[int(str(found.lastgroup)[1:])])

    return _FOUND.sub(marked, markup)
