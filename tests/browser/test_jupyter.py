import contextlib
import os
import secrets
import sys

import nbformat

from ..servers import free_port, running
from ..support import ROOT
from .driver import Visitor, grab, is_at_lesson, vertex_is


@contextlib.contextmanager
def run_in_jupyterlab(browser, tmp_path, notebook):
    nbformat.write(notebook, tmp_path / "shown.ipynb")
    port, token = free_port(), secrets.token_hex()
    url = f"http://127.0.0.1:{port}"
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", f"--port={port}"]
    command += ["--ip=127.0.0.1", "--expose-app-in-browser", "--LabApp.news_url=None"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command += ["--LabApp.extension_manager=readonly"]
    private = {name: str(tmp_path / name) for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR")}
    environment = os.environ | private | {"JUPYTER_TOKEN": token}
    with running(command, f"{url}/api", cwd=tmp_path, env=environment):
        tab = Visitor(browser, url, size=(1400, 2400))
        # In a notebook Panel asks its CDN for a few stylesheets. It must work without them.
        tab.page.route("https://**", lambda route: route.abort())
        tab.page.goto(f"{url}/lab/tree/shown.ipynb?token={token}")
        tab.sees("| Idle")
        tab.page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        yield tab
        tab.page.close()


def showing(code):
    start = "import panel as pn\nfrom evoldash import app\npn.extension(inline=True)"
    cells = [nbformat.v4.new_code_cell(source) for source in (start, code)]
    return nbformat.v4.new_notebook(cells=cells, metadata=saddle().metadata)


def saddle():
    return nbformat.read(ROOT / "notebooks" / "2-the-saddle.ipynb", as_version=4)


def test_widgets_and_handles_update_a_plot_in_jupyterlab(browser, tmp_path):
    with run_in_jupyterlab(browser, tmp_path, saddle()) as tab:
        tab.sees("at x = 0.1,")
        tab.type("x", 0.9)
        tab.sees("at x = 0.9,")
        vertex_is(tab, 37, within=1)

        grab(tab, 0)
        for c0 in (70, 20):
            tab.page.mouse.move(*tab.pixel("plane", c0, 0), steps=5)
            vertex_is(tab, c0, within=0.5)
        tab.page.mouse.up()

        tab.page.locator(".figure-convergence .maximise").click()
        tab.page.locator(".figure-convergence[maximised]").wait_for()
        tab.page.keyboard.press("Escape")
        tab.page.locator(".figure-convergence:not([maximised])").wait_for()


def test_the_course_works_offline_in_a_notebook(browser, tmp_path):
    notebook = showing("app.Dashboard(app.Settings(tour=1))")
    with run_in_jupyterlab(browser, tmp_path, notebook) as tab:
        is_at_lesson(tab, "product")
        for key in ("waves", "poles", "continuation", "landscape"):
            tab.click("Next")
            is_at_lesson(tab, key)
