"""The CSS that places a view's areas, on a wide screen and on a narrow one."""

from collections.abc import Iterable, Mapping


def arranged(wide: str, stacked: Iterable[str], heights: Mapping[str, str]) -> str:
    """`wide` is a grid template. On a narrow screen the areas are `stacked`."""
    narrow = " ".join(f'"{key}" {heights.get(key, "max-content")}' for key in stacked) or "auto"
    return f":host {{ --wide: {wide}; --narrow: {narrow} / minmax(0, 1fr); }}"


def alone(figure: str, has_heading: bool) -> str:
    """One figure fills the grid, and all else but the heading is hidden."""
    wide = '"heading" auto ' * has_heading + f'"{figure}" minmax(0, 1fr) / minmax(0, 1fr)'
    places = arranged(wide, [*["heading"] * has_heading, figure], {figure: "58vh"})
    return places + ":host > div:not(.figure, .heading) { display: none; }"
