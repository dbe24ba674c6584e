"""The views, by their key in a link: the group of tabs, and the class in `app.views`."""

VIEWS = {
    "lab": ("Contours", "lab.ContourLab"),
    "map": ("Contours", "quality.QualityView"),
    "table": ("Contours", "paper_table.PaperTable"),
    "distributions": ("Evolution", "distributions.DistributionsView"),
    "observables": ("Evolution", "observables.ObservablesView"),
    "variants": ("Evolution", "variants.VariantsView"),
    "steps": ("Evolution", "steps.StepsView"),
    "crossing": ("Evolution", "crossing.CrossingView"),
    "input": ("Your input", "editor.InputEditor"),
    "lhapdf": ("Your input", "published.PublishedView"),
}
