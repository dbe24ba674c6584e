"""What a reader sees of the tour's formulae."""

from evoldash.models.tour import STOPS

# KaTeX writes a formula as MathML and as HTML. A copy is seen if a pointer would hit its first
# symbol, which is not so if it is hidden, clipped or covered.
_COPIES_SEEN = """formulae => formulae.map(formula => {
    const root = formula.getRootNode()
    const loading = link => !link.sheet && link.href.startsWith(location.origin)
    if ([...root.querySelectorAll("link")].some(loading)) return null
    return [...formula.querySelectorAll(".katex-mathml, .katex-html")].filter(copy => {
        const symbol = copy.querySelector("mi, mn, .mord")
        const {x, y, width, height} = symbol.getBoundingClientRect()
        return symbol.checkVisibility({opacityProperty: true}) && width > 2 && height > 2
            && copy.contains(root.elementFromPoint(x + width / 2, y + height / 2))
    }).length
})"""


def each_formula_is_seen_once(visitor):
    """From the tour's first stop to its last."""
    for number, stop in enumerate(STOPS, 1):
        visitor.sees(f"{number} of {len(STOPS)}. {stop.title}.")

        def check(stop=stop):
            count = (stop.text + stop.question).count("$") // 2
            assert visitor.page.locator(".katex").evaluate_all(_COPIES_SEEN) == [1] * count

        visitor.eventually(check)
        if number < len(STOPS):
            visitor.click("Next")
