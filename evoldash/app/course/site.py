"""The course as static files."""

import hashlib
import html
import json
import re
import shutil
from pathlib import Path
from urllib.parse import urlsplit

from ... import __version__, checks
from ...course import LESSONS
from ...errors import ExistingFileError, FileError, InputError
from ...formats.placing import placed
from ...plots.palette import THEMES
from ...progress import with_progress
from ..style import ICON, asset
from .bundle import CONTENTS, browser_code, lesson_json

_MARK = '<meta name="generator" content="evoldash site">'
# Named by its contents, so that no browser or host mixes files of two builds.
_PARTS = re.compile(r"course-[0-9a-f]{16}")
_SCRATCH = re.compile(r"\.evoldash-\w+")


def write_site(folder: Path, lab: str | None = None) -> Path:
    """Gives the path of the page. Files that others have added to an earlier site stay.

    The page is replaced last, in one step, so that it never names parts that are not there.
    """
    address = None if lab is None else _address(lab)
    _check_is_ours(folder)
    files = {"course.js": f'"use strict";\n(() => {{\n{browser_code("site")}\n}})();\n'}
    for key in with_progress(LESSONS, len(LESSONS), "Lessons"):
        files[f"{key}.js"] = f"evoldashLesson({lesson_json(key)});\n"
    name = "course-" + hashlib.sha256(json.dumps(files).encode()).hexdigest()[:16]

    _check_is_ours(folder)  # again, since that took a while
    for file, text in files.items():
        with placed(folder / name / file) as new:
            new.write_text(text, encoding="utf-8")
    with placed(page := folder / "index.html") as new:
        new.write_text(_page(name, address), encoding="utf-8")
    for old in folder.iterdir():
        if old.name != name and _is_a_part(old):
            shutil.rmtree(old, ignore_errors=True)
    return page


def _address(lab: str) -> str:
    text = lab.strip()
    try:
        parts = urlsplit(text)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or re.search(r"[\s\x00-\x1f]", text):
        raise InputError(
            f"--lab = {checks.shown(lab)} must be the address of a lab, such as "
            "https://lab.example/ or http://localhost:5006."
        )
    return text


def _is_a_part(path: Path) -> bool:
    return bool(_PARTS.fullmatch(path.name) or _SCRATCH.fullmatch(path.name)) and path.is_dir()


def _check_is_ours(folder: Path) -> None:
    """One that is empty will do, or that holds only what an interrupted build has left."""
    page = folder / "index.html"
    try:
        if not (folder.exists() or folder.is_symlink()):
            return
        if not folder.is_dir():
            raise ExistingFileError(f"{folder} exists, and is not a folder. Choose another name.")
        if page.is_file() and _MARK.encode() in page.read_bytes():
            return
        others = sorted(each.name for each in folder.iterdir() if not _is_a_part(each))
    except ExistingFileError:
        raise
    except OSError as error:
        raise FileError(f"{folder}: cannot be read: {error.strerror or error}.") from error
    if others:
        raise ExistingFileError(
            f"{folder} was not made by evoldash site, and is not empty: it holds "
            f"{checks.shown(others[0])}. Nothing was changed. Choose a new folder."
        )


def _page(parts: str, lab: str | None) -> str:
    light, dark = (
        "".join(f"--ed-{role}:{colour};" for role, colour in THEMES[name]._asdict().items())
        for name in ("light", "dark")
    )
    facts = json.dumps({"contents": CONTENTS, "parts": parts, "lab": lab})
    return f"""<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">{_MARK}
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="description" content="Parton evolution in Mellin space. By evoldash {__version__}.">
<title>evoldash: the course</title><link rel="icon" href="{ICON}">
<style>
html{{{light}}}html.dark{{{dark}color-scheme:dark}}html.present{{--ed-type:1.35}}
body{{margin:0;font-family:Helvetica,Arial,sans-serif;background:var(--ed-paper);color:var(--ed-ink)}}
main{{height:100vh;height:100dvh}}
{asset("course.css")}
</style></head><body><main data-site="{html.escape(facts)}">
<noscript>The course needs JavaScript.</noscript></main>
<script src="{parts}/course.js"></script>
</body></html>
"""
