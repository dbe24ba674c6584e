"""Servers on loopback, started and stopped by the tests and the benchmarks."""

import contextlib
import re
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request

from .support import PATIENCE, ROOT

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_TAB_CLOSED = ("tornado.iostream.StreamClosedError", "tornado.websocket.WebSocketClosedError")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def fetch(url):
    with DIRECT.open(url, timeout=PATIENCE) as response:
        return response.read().decode()


def eventually(check, pause=time.sleep):
    """Retry `check` until its assertions hold."""
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        with contextlib.suppress(AssertionError):
            return check()
        pause(0.2)
    return check()


def exceptions_in(log):
    """The last line of each traceback, but for writes to a tab that has just been closed."""
    raised = re.findall(r"Traceback \(most recent call last\):\n(?:[ \t].*\n)*(.*)", log)
    return [line for line in raised if not line.startswith(_TAB_CLOSED)]


@contextlib.contextmanager
def running(command, url, cwd=ROOT, env=None):
    """Yields the process, with its output in `process.log`, once `url` answers."""
    with tempfile.NamedTemporaryFile("a+") as log:
        process = subprocess.Popen(command, cwd=cwd, env=env, stdout=log, stderr=log)
        process.log = lambda: (log.seek(0), log.read())[1]

        def answers():
            if process.poll() is not None:
                raise ChildProcessError(process.log())
            try:
                fetch(url)
            except OSError as error:
                raise AssertionError(process.log()) from error

        try:
            eventually(answers)
            yield process
        finally:
            process.terminate()
            try:
                process.wait(PATIENCE)
            except subprocess.TimeoutExpired:
                process.kill()


@contextlib.contextmanager
def panel_serve(script="apps/main.py", *options, cwd=ROOT, env=None):
    """Yields the page's address and the process."""
    port = free_port()
    url = f"http://127.0.0.1:{port}/{script.split('/')[-1].removesuffix('.py')}"
    where = [f"--port={port}", "--address=127.0.0.1", f"--allow-websocket-origin=127.0.0.1:{port}"]
    # By default a browser has 15 s to claim its session. `options` come later, and so prevail.
    waits = [
        f"--unused-session-lifetime={1000 * PATIENCE}",
        f"--session-token-expiration={PATIENCE}",
    ]
    # A keep-alive ping that meets a closing tab makes Bokeh 3.9 log a traceback of its own.
    command = [sys.executable, "-m", "panel", "serve", *where, *waits, "--keep-alive=0"]
    with running([*command, script, *options], url, cwd, env) as process:
        yield url, process


@contextlib.contextmanager
def evoldash_serve(*options, port=None, path="/", env=None):
    port = port or free_port()
    url = f"http://127.0.0.1:{port}{path}"
    with running(
        [sys.executable, "-m", "evoldash", "serve", f"--port={port}", *options], url, env=env
    ) as process:
        yield url, process
