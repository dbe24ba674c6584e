"""Somebody's own rule, from the first screen to the file of a better one."""

import numpy as np
import pytest

import evoldash as ed
from evoldash.formats.rules.reader import parse_rule

from ..app.test_rules import RAY, bubble, csv_of, summed
from .driver import Visitor
from .test_files import upload


def test_a_code_is_chosen_mapped_and_left_for_the_contours(visitor):
    visitor.open("?order=LO").unfold("Rules and functions")
    visitor.choose("rule", "PEGASUS")
    visitor.sees("A. Vogt")
    re, im = visitor.series("plane", "marks", "PEGASUS: node")
    assert (re.size, re + im) == (64, pytest.approx(1.9))
    handle = visitor.page.get_by_label("Handle: vertex c0")
    handle.wait_for(state="hidden")
    visitor.go("Quality map")
    visitor.sees("of 72 cells")
    visitor.press("map", 8, 2)
    visitor.page.mouse.up()
    visitor.sees("Tail: it ends at")
    visitor.page.wait_for_url("**x=0.99**")
    visitor.click("Reset")
    visitor.sees("right to 1e-4")
    handle.wait_for()


def test_a_ray_is_typed_linked_mended_and_saved(visitor, browser, tmp_path):
    visitor.open("?x=0.05&x_from=0.01&x_to=0.1").unfold("Rules and functions")
    visitor.choose("function", "Mellin-Barnes")
    visitor.choose("rule", "your ray")
    visitor.sees("right of the singularity at z = 1")
    visitor.type("ray_edges", "0, 1, <b>")
    visitor.sees("is not a number")
    visitor.type("ray_edges", "0 0,5 1 3 9")
    visitor.page.wait_for_url("**ray_edges=0,0.5,1,3,9**")
    visitor.page.reload()
    visitor.sees("32 nodes give")
    visitor.click("Find a better rule")
    visitor.sees("move the crossing from 1.9")
    for name in ("mended", "tuned"):
        rule = parse_rule(visitor.download(f"Take the {name} rule"), name)
        assert summed(rule, 0.05) == pytest.approx(bubble(0.05), rel=2.5e-4)

    visitor.unfold("Export")
    (page := tmp_path / "lab.html").write_bytes(visitor.download("Save as a page"))
    reader = Visitor(browser, page.as_uri()).open()
    reader.sees("move the crossing from 1.9")
    assert reader.series("plane", "marks", "Your ray: node").shape == (2, 32)
    reader.page.close()
    assert reader.faults == [f"outside request: {reader.url}"]


def test_a_file_is_uploaded_on_a_phone(visitor):
    visitor.page.set_viewport_size({"width": 390, "height": 844})
    visitor.open("?rule=file").sees("Choose the file with the rule")
    visitor.page.get_by_role("button", name="Controls").click()
    upload(visitor, {"halved.csv": csv_of(ed.Rule(RAY.z, RAY.weights / 2))})
    visitor.sees("convention")
    upload(visitor, {"mine.csv": csv_of(RAY).replace(b",", b";").replace(b".", b",")})
    visitor.sees("Within the tolerance")
    upload(visitor, {"empty.csv": b""})
    visitor.sees("“mine.csv” is still in use")
    nodes = visitor.series("plane", "marks", "Your file: node")
    assert nodes == pytest.approx(np.array([RAY.z.real, RAY.z.imag]))
    box = visitor.box("plane")
    assert box["x"] + box["width"] <= 390
