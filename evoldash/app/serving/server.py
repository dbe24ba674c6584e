"""What a server needs for a class, whether `evoldash serve` or `panel serve` started it."""

import gc
import gzip
import os
import sys
from functools import cache
from importlib.resources import files

from bokeh.settings import settings
from threadpoolctl import threadpool_limits
from tornado.ioloop import PeriodicCallback
from tornado.process import task_id
from tornado.web import RequestHandler

from ... import shortcuts

_SCRIPTS = {
    r".*/static/js/(bokeh(?:-gl|-widgets|-tables)?\.min\.js)": ("bokeh", "server/static/js"),
    r".*/static/extensions/panel/(panel\.min\.js)": ("panel", "dist"),
}


@cache
def _script(package: str, folder: str, name: str, packed: bool) -> bytes:
    data = files(package).joinpath(folder, name).read_bytes()
    return gzip.compress(data, 6) if packed else data


class _Script(RequestHandler):
    """The large scripts, compressed once. Tornado would compress them again for every visitor."""

    def initialize(self, place: tuple[str, str]) -> None:
        self._place = place

    def compute_etag(self) -> None:
        return None

    def get(self, name: str) -> None:
        packed = "gzip" in self.request.headers.get("Accept-Encoding", "")
        self.set_header("Content-Type", "text/javascript; charset=utf-8")
        self.set_header("Vary", "Accept-Encoding")
        if packed:
            self.set_header("Content-Encoding", "gzip")
        if self.get_argument("v", ""):  # its version
            self.set_header("Cache-Control", "max-age=31536000, immutable")
        self.finish(_script(*self._place, name, packed))

    head = get


@cache
def prepare_process() -> None:
    for server in shortcuts.running_servers():
        routes = [(pattern, _Script, {"place": place}) for pattern, place in _SCRIPTS.items()]
        server.add_handlers(".*", routes)
    # The event loop gives up the interpreter at every read and write, and must get it back soon.
    sys.setswitchinterval(0.001)
    # Checking each new document, and searching the libraries for garbage, cost a fifth of a page.
    settings.perform_document_validation = False
    gc.freeze()
    gc.set_threshold(20_000, 10, 10)
    # The matrices are small, and BLAS's idle threads would spin on the cores that visitors need.
    threadpool_limits(1)
    if task_id() is not None:
        _end_with(os.getppid())


def _end_with(parent: int) -> None:
    """Tornado's parent process passes no signal on to its workers."""

    def check() -> None:
        if os.getppid() != parent:
            os._exit(0)

    PeriodicCallback(check, 300).start()
