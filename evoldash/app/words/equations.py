"""The paper's equations that the page cites, with their misprints corrected."""

_A = " Here $a = α_{s}/4π$."
_R = " Here $a = α_{s}/4π$ and $R = P_{1} − P_{0} β_{1}/β_{0}$."
_LOGS = "$L = ln Q²/Λ²$"
_B = "(β_{0} + β_{1}a)/(β_{0} + β_{1}a_{0})"
_MIXED = "$Π_{±}$ projects on the eigenvalue $λ_{±}$ of $P_{0}$."

EQUATIONS = {
    "2.11": "The truncated non-singlet operator: $E = [1 − (a − a_{0}) R/β_{0}] "
    "(a/a_{0})^{−P_{0}/β_{0}}$." + _R,
    "2.13": "The truncated singlet operator: $E = [Π_{−} − (a − a_{0}) Π_{−} R Π_{−}/β_{0} − "
    "(a (a/a_{0})^{(λ_{−}−λ_{+})/β_{0}} − a_{0}) Π_{−} R Π_{+}/(β_{0} − λ_{+} + λ_{−})] "
    "(a/a_{0})^{−λ_{−}/β_{0}} + (+ ↔ −)$. " + _MIXED + _R,
    "3.7": "Kosower's parabola: $z = c_{0} + it + c_{3} t²/2$, with $c_{3} = F‴/3F″$ at the saddle "
    "$c_{0}$.",
    "4.3": "$x·f = (c_{2}/2π) ∫_{0}^{∞} du u^{−1/2} e^{−u} Re[e^{u} (1 − i c_{2} c_{3} √u) "
    "F(z(c_{2} √u))]$, with $c_{2} = √(2F/F″)$ at the saddle.",
    "4.4": "The generalised Gauss-Laguerre rule: $∫_{0}^{∞} du u^{−1/2} e^{−u} h(u) ≈ "
    "Σ_{j} w_{j} h(u_{j})$.",
    "5.3": "The gluon, evolved to $Q_{1}$ at leading order: the second entry of "
    "$[Π_{−} (a_{1}/a_{0})^{−λ_{−}/β_{0}} + Π_{+} (a_{1}/a_{0})^{−λ_{+}/β_{0}}] (Σ, g)$. " + _MIXED,
    "7.1": "$C = (N/2π) [A ln(s_{min}/Q²) + B]$, for $N = 3$ colours.",
    "7.2": "$A = K^{A} ⊗ f$ and $B = K^{B} ⊗ f$.",
    "8.1": f"The Λ formula: $a = [1 − (β_{{1}}/β_{{0}}²) (ln L)/L] / β_{{0}}L$, with {_LOGS}." + _A,
    "8.2": "One Newton step towards the exact coupling: $a = a_{0} D / (D² + a_{0} b (D + a_{0} b) "
    "ln[(D + a_{0} b)/(1 + a_{0} b)])$, with $D = 1 + a_{0} β_{0} ln Q²/Q_{0}²$ and "
    "$b = β_{1}/β_{0}$." + _A,
    "8.3": "The exact two-loop coupling: $1/a = 1/a_{0} + β_{0} ln Q²/Q_{0}² − (β_{1}/β_{0}) "
    "ln[a (β_{0} + β_{1}a_{0}) / a_{0} (β_{0} + β_{1}a)]$." + _A,
    "8.4": "The Newton step, iterated through a scale in between: $a^{[n]}(Q, Q_{0}, a_{0}) = "
    "a^{[n−1]}(Q, Q_{1}, a^{[n−1]}(Q_{1}, Q_{0}, a_{0}))$.",
    "8.8": "The exact non-singlet operator: $E = (a/a_{0})^{−P_{0}/β_{0}} "
    f"[{_B}]^{{−R/β_{{1}}}}$." + _R,
    "8.17": "The first-order non-singlet step: $E = (a/a_{0})^{−P_{0}/β_{0}} "
    f"[1 − (R/β_{{1}}) ln {_B}]$." + _R,
    "8.18": "The exact singlet operator, an ordered exponential: $E = T exp ∫ da P(a)/β(a)$, from "
    "$a_{0}$ to $a$." + _A,
    "8.21": "The ordered exponential $T exp ∫ da P(a)/β(a)$, expanded to first order in $R$. Its "
    "closed form has the hypergeometric function ₂F₁." + _R,
    "8.25": "As the first-order singlet step, but with the part of $R$ that commutes with $P_{0}$ "
    f"summed into the factors $[{_B}]^{{−μ_{{±}}/β_{{1}}}}$." + _R,
    "8.26": "The non-singlet operator with the Λ formula: $E = exp ∫ dL (a P_{0} + a² P_{1})$, in "
    f"closed form, with {_LOGS}." + _A,
    "8.27": "The singlet operator with the Λ formula: $T exp ∫ dL (a P_{0} + a² P_{1})$, expanded "
    f"to first order about its leading term, with {_LOGS}." + _A,
    "8.28": "The second-order term of the singlet operator with the Λ formula: "
    "$δE = Σ Π_{i} T_{2}(λ_{i}, λ_{j}, λ_{k}, Π_{j}) Π_{k}$, over $i, j, k = ±$. " + _MIXED,
}
