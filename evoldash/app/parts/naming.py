"""A loaded set's name, in titles and in the names of files."""

import re
from dataclasses import replace

from ...plots.chart import Chart


def titled(chart: Chart, name: str) -> Chart:
    """`name` is empty if there is no set."""
    if not name or re.search(rf" {re.escape(name)}(?:,|$)", chart.title):
        return chart
    return replace(chart, title=f"{chart.title}: {name}" if chart.title else f"Input: {name}")


def file_name(name: str, part: str, ending: str, gap: str = "-") -> str:
    """With "_" as the gap, it is also the name of a module."""
    plain = re.sub(rf"[^\w{gap}]+", "_", name).strip("_-")
    return f"{gap.join(filter(None, ('evoldash', plain, part)))}.{ending}"
