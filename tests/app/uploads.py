"""Sets, as a visitor hands them to the page."""

import csv

import panel as pn

from evoldash import app
from evoldash.app.exports.menu import chart_csv

from ..formats.test_whole_sets import made

# The last two members differ in α_s alone.
WITH_ALPHA_S = {
    "factors": [1, 1.02, 1, 1],
    "ErrorType": "symmhessian+as",
    "heads": {2: "AlphaS_MZ: 0.116\n", 3: "AlphaS_MZ: 0.120\n"},
}


def named_set(parent, name, **recipe):
    """Its folder, in `parent`."""
    folder = made(parent, **recipe).rename(parent / name)
    for path in list(folder.iterdir()):
        path.rename(folder / path.name.replace("Made", name))
    return folder


def files_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def uploaded(*folders, **choices):
    view = app.PublishedView(app.Settings(**choices))
    for which, folder in zip(("first", "second"), folders, strict=False):
        view._receive(which, files_of(folder))
    assert view._complaints.texts == []
    return view


def offers(view):
    buttons = view.__panel__().select(pn.widgets.Button)
    return {each.label: each for each in buttons if each.label.startswith("Evolve it")}


def exported(view, name):
    """The comments of a plot's CSV, and its rows."""
    lines = chart_csv(view.shown.charts[name], view.settings, view.shown.notices).splitlines()
    rows = csv.reader(line for line in lines if not line.startswith("#"))
    return "\n".join(line for line in lines if line.startswith("#")), list(rows)[1:]
