"""The course: building the site, its size and its speed, and what a class costs a server."""

import argparse
import asyncio
import json
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil

from evoldash.models.lessons import LESSON_KEYS
from tests.browser.course.student import Student
from tests.browser.driver import chromium
from tests.servers import fetch, panel_serve

from . import classroom

# From each step of the control until the frame that shows it has been painted.
STEPS = """async () => {
    const slider = document.querySelector("input[type=range]"), delays = []
    for (let stop = 0; stop <= (slider ? slider.max : 15); stop++) {
        await new Promise(done => setTimeout(done, 40))
        const begin = performance.now()
        if (slider) Object.assign(slider, {value: stop}).dispatchEvent(new Event("input"))
        else document.querySelector(".ring.bend").dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowLeft"}))
        await new Promise(done => requestAnimationFrame(() => setTimeout(done)))
        delays.push(performance.now() - begin)
    }
    return delays
}"""  # noqa: E501


def site(folder: Path) -> None:
    begin = time.perf_counter()
    subprocess.run([sys.executable, "-m", "evoldash", "site", folder], check=True)
    size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    print(f"Built in {time.perf_counter() - begin:.0f} s, {size / 1e6:.1f} MB in all")
    with chromium() as browser:
        phone = Student(
            browser, (folder / "index.html").as_uri(), (390, 844), device_scale_factor=2
        )
        asked, sizes, delays = [], {}, {}
        phone.page.on("request", lambda request: asked.append(request.url))
        for key in LESSON_KEYS:
            asked.clear()
            phone.at(key).guess()
            delays[key] = phone.page.evaluate(STEPS)
            files = {url[7:].partition("?")[0] for url in asked if url.startswith("file:")}
            sizes[key] = sum(Path(file).stat().st_size for file in files) / 1e6
    print(
        f"To the first lesson {sizes[LESSON_KEYS[0]]:.2f} MB, to any {max(sizes.values()):.2f} MB"
    )
    every, slowest = np.concatenate([*delays.values()]), max(delays, key=lambda k: max(delays[k]))
    print(f"A step takes {np.median(every):.0f} ms, and at most {every.max():.0f} ms ({slowest})")


async def attend(url: str, pool: ThreadPoolExecutor) -> None:
    """Opens every lesson. All else happens in the browser."""
    page = await asyncio.wrap_future(pool.submit(fetch, f"{url}?lesson={LESSON_KEYS[0]}"))
    student = await classroom.Student().arrive(url, page)
    model = re.search(r'"id":\s*"(\w+)",\s*"attributes":\s*{"name":\s*"Lessons"', student.document)
    for key in LESSON_KEYS[1:]:
        asked = {"type": "map", "entries": [["action", "open"], ["value", key]]}
        values = {"type": "map", "entries": [["model", {"id": model[1]}], ["data", asked]]}
        event = {"type": "event", "name": "data_event", "values": values}
        await student.patch(kind="MessageSent", msg_type="bokeh_event", msg_data=event)
        await student.hear(json.dumps(f'{{"key":"{key}"')[1:-1])
    student.socket.close()


def served(students: int) -> None:
    async def together(count: int) -> None:
        # Not asyncio's own threads, which every connection needs too.
        with ThreadPoolExecutor(6) as pool:
            await asyncio.gather(*(attend(url, pool) for _ in range(count)))

    with panel_serve() as (url, process):
        server = psutil.Process(process.pid)
        for count, who in ((1, "The first student"), (students, f"{students} more, all at once")):
            before = sum(server.cpu_times()[:2])
            asyncio.run(together(count))
            print(f"{who}: {sum(server.cpu_times()[:2]) - before:.1f} s of the server's processor")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=100, choices=range(1, 201), metavar="N")
    students = parser.parse_args().students
    with tempfile.TemporaryDirectory() as folder:
        site(Path(folder))
    served(students)


if __name__ == "__main__":
    main()
