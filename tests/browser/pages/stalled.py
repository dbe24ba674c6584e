"""The dashboard, in which work for x = 0.5 and for a map waits until a file appears."""

import os
import time
from pathlib import Path

from evoldash.app import ContourLab, create_page
from evoldash.app.views import quality


def stalling(function, when):
    def stalled(*args):
        while when(*args) and not Path(os.environ["EVOLDASH_GO_ON"]).exists():
            time.sleep(0.05)
        return function(*args)

    stalled.stalls = True
    return function if hasattr(function, "stalls") else stalled


ContourLab._compute = stalling(ContourLab._compute, lambda _lab, settings: settings.x == 0.5)
quality.measure = stalling(quality.measure, lambda *_: True)
create_page().servable()
