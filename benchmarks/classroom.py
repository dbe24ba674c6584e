"""Thirty browsers on one server, on loopback: is their state separate, and is it released?"""

import argparse
import re
import time

import psutil

import evoldash as ed
from tests.browser.driver import Visitor, chromium
from tests.servers import fetch, panel_serve
from tests.support import PAPER, TOY

# The server's usual waits are 15 and 17 s.
QUICK_CLEANUP = ("--unused-session-lifetime=5000", "--check-unused-sessions=1000")


def census(url: str) -> str:
    return re.search("<title>(.*)</title>", fetch(url.replace("/main", "/census")))[1]


def lesson(browser: object, url: str, students: int) -> tuple[list[Visitor], int]:
    """Everyone opens the page, then everyone sets another x; counts who sees their own value."""
    tabs = [Visitor(browser, url).open() for _ in range(students)]
    points = [(i + 1) / 100 for i in range(students)]
    for tab, x in zip(tabs, points, strict=True):
        tab.type("x", x)
    values = ed.evolve(TOY, PAPER, points, 10, method=ed.Kosower())["uv"][:, 0]
    for tab, x in zip(tabs, points, strict=True):
        tab.sees(f"at x = {x:g},")
    readouts = (tab.page.locator(".readout").inner_text() for tab in tabs)
    return tabs, sum(f"{value:.7g}" in text for value, text in zip(values, readouts, strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30)
    parser.add_argument("--lessons", type=int, default=2)
    args = parser.parse_args()
    served = panel_serve("apps/main.py", "benchmarks/census.py", *QUICK_CLEANUP)
    with chromium() as browser, served as (url, process):

        def report(moment: str) -> None:
            held = census(url)
            megabytes = psutil.Process(process.pid).memory_info().rss / 1e6
            print(f"| {moment} | {held} | {megabytes:.0f} MB |", flush=True)

        print("| Moment | Held by the server | Resident memory |\n|---|---|---|")
        time.sleep(8)
        report("Before")
        for number in range(1, args.lessons + 1):
            tabs, own = lesson(browser, url, args.students)
            report(f"Lesson {number}: {own} of {args.students} see their own value")
            for tab in tabs:
                tab.page.close()
            time.sleep(30)
            report(f"Lesson {number}: 30 s after closing")


if __name__ == "__main__":
    main()
