"""The views, in the order of their tabs: the key in a link, and the class in `app.views`."""

VIEWS = {
    "lab": "lab.ContourLab",
    "map": "quality.QualityView",
    "distributions": "distributions.DistributionsView",
    "variants": "variants.VariantsView",
    "steps": "steps.StepsView",
    "crossing": "crossing.CrossingView",
    "table": "paper_table.PaperTable",
    "input": "editor.InputEditor",
    "lhapdf": "published.PublishedView",
}
