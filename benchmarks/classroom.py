"""A class on one server, on loopback: many pages at once, and many visitors who change x."""

import argparse
import asyncio
import itertools
import json
import re
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
from tornado.websocket import websocket_connect

from tests.servers import fetch, panel_serve

PAUSE, CHANGES, GIVE_UP = 10, 6, 120


def census(url: str) -> str:
    return re.search("<title>(.*)</title>", fetch(url.replace("/main", "/census")))[1]


class Student:
    """Speaks Bokeh's protocol as a browser does. A hundred browsers would starve the server."""

    numbers = itertools.count()

    async def arrive(self, url: str, page: str) -> "Student":
        token = re.search(r'"token":\s*"(.*?)"', page)[1]
        self.socket = await websocket_connect(
            f"ws{url[4:]}/ws", subprotocols=["bokeh", token], max_message_size=10**8
        )
        await self.hear("ACK")
        await self.say("PULL-DOC-REQ", {})
        document = await self.hear('"roots"')
        ready = {"type": "event", "name": "document_ready", "values": {"type": "map"}}
        await self.patch(kind="MessageSent", msg_type="bokeh_event", msg_data=ready)
        boxes = re.findall(r'TextInput",\s*"id":\s*"([^"]+)"(?:(?!TextInput").)*?"set-x"', document)
        self.box = boxes and boxes[0]
        self.has_plots, self.document = "Converged" in document, document
        return self

    async def say(self, kind: str, content: dict) -> None:
        for part in ({"msgid": str(next(self.numbers)), "msgtype": kind}, {}, content):
            await self.socket.write_message(json.dumps(part))

    async def patch(self, **event: object) -> None:
        await self.say("PATCH-DOC", {"events": [event]})

    async def hear(self, text: str) -> str:
        while True:
            message = await asyncio.wait_for(self.socket.read_message(), GIVE_UP)
            if message is None:
                raise ConnectionError("The server has closed a connection.")
            if isinstance(message, str) and text in message:
                return message

    async def change_x(self, x: float) -> float:
        begin = time.perf_counter()
        await self.patch(kind="ModelChanged", model={"id": self.box}, attr="value", new=f"{x:g}")
        await self.hear(f"x = {x:g}<")
        return time.perf_counter() - begin


async def rush(url: str, count: int) -> float:
    """Until the last has its whole document, with the first result in it."""

    async def one(pool: ThreadPoolExecutor) -> None:
        page = await asyncio.wrap_future(pool.submit(fetch, url))
        student = await Student().arrive(url, page)
        if student.box and not student.has_plots:
            await student.hear("Converged")
        student.socket.close()

    with ThreadPoolExecutor(count) as pool:
        await one(pool)
        begin = time.perf_counter()
        await asyncio.gather(*(one(pool) for _ in range(count)))
    return time.perf_counter() - begin


async def lesson(url: str, count: int, random: np.random.Generator) -> list[float]:
    students = [
        await Student().arrive(url, await asyncio.to_thread(fetch, url)) for _ in range(count)
    ]

    async def work(student: Student, wait: float, points: list[float]) -> list[float]:
        delays = []
        for x in points:
            await asyncio.sleep(wait)
            delays.append(await student.change_x(x))
            wait = max(PAUSE - delays[-1], 0)
        return delays

    def points() -> list[float]:
        return [float(f"{10**power:.4g}") for power in random.uniform(-6, -0.2, CHANGES)]

    delays = await asyncio.gather(*(work(s, random.uniform(0, PAUSE), points()) for s in students))
    for student in students:
        student.socket.close()
    return [*itertools.chain(*delays)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=100, choices=range(1, 201), metavar="N")
    parser.add_argument("--lessons", type=int, default=2, choices=range(6), metavar="N")
    args = parser.parse_args()
    print("| Last of 30 pages at once | time | over the plain page |\n|---|---|---|")
    plain = None
    for name, page in (
        ("plain Panel", "benchmarks/pages/plain_page.py"),
        ("evoldash", "apps/main.py"),
    ):
        with panel_serve(page) as (url, _):
            seconds = asyncio.run(rush(url, 30))
        plain = plain or seconds
        print(f"| {name} | {seconds:.1f} s | {seconds / plain:.2f} |", flush=True)

    print("\n| Lesson | within 1 s | median | 95% | resident memory |\n|---|---|---|---|---|")
    cleanup = "--unused-session-lifetime=10000", "--check-unused-sessions=1000"
    with panel_serve("apps/main.py", "--num-procs=2", *cleanup) as (url, process):
        random = np.random.default_rng(1)
        for number in range(1, args.lessons + 1):
            delays = np.array(asyncio.run(lesson(url, args.students, random)))
            memory = sum(p.memory_info().rss for p in psutil.Process(process.pid).children())
            times = " | ".join(f"{t:.2f} s" for t in np.percentile(delays, [50, 95]))
            print(f"| {number} | {np.mean(delays < 1):.1%} | {times} | {memory / 1e6:.0f} MB |")
            time.sleep(25 * (number < args.lessons))


if __name__ == "__main__":
    main()
