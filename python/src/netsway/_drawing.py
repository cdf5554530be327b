"""The report's picture of the network, on axes. The program has settled every place, size and colour."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any

import numpy as np

from ._types import Json

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_INK, _TIE, _ADDED, _HOSTILE = "#1b1f24", "#7c8696", "#007a59", "#b3261e"
_MARKS: dict[str, Json] = {
    "ring": {"marker": "o"},
    "cross": {"marker": "x"},
    "diamond": {"marker": "D"},
    "square": {"marker": "s"},
    "triangle": {"marker": "v", "color": _HOSTILE},
    "line": {"linestyle": "-", "color": _ADDED},
    "dashed": {"linestyle": "--", "color": _HOSTILE},
}
_MOST_NAMES, _MOST_LABELS, _MOST_ARROWS = 25, 120, 1500


def draw(sketch: Json, ax: Axes, labels: bool) -> Axes:
    dots = sketch["nodes"]
    places, radii = np.array([(dot["x"], dot["y"]) for dot in dots], float), np.array([dot["radius"] for dot in dots], float)
    low, high = (places - radii[:, None]).min(0), (places + radii[:, None]).max(0)
    margin = 0.05 * (high - low).max()
    low, high = low - margin, high + margin
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    ax.set_title(textwrap.fill(_plain(sketch["subtitle"]), 70), fontsize=8)  # the headline is for the paper's own caption
    ax.set_aspect("equal")
    ax.set_axis_off()
    _draw_key(sketch, ax)
    unit = 72 / ax.figure.dpi * (ax.get_window_extent().size / (high - low)).min()  # points
    widths = 2 * np.clip(unit * radii, 0.7, np.maximum(0.7, 4.5 * radii))

    ties, crowding = sketch["ties"] or [], np.sqrt(max(1, len(sketch["ties"] or []) / 500))
    style = {"color": _TIE, "linewidth": max(0.15, 0.6 / crowding), "alpha": max(0.1, 0.6 / np.sqrt(crowding)), "zorder": 1}
    _draw_ties(ax, places, widths / unit, ties, 4 / unit * (len(ties) < _MOST_ARROWS), style)
    style = _MARKS["dashed" if sketch["cuts"] else "line"] | {"linewidth": 1.8, "zorder": 2}
    _draw_ties(ax, places, widths / unit, sketch["pairs"] or [], 7 / unit, style)

    colours = ["white" if "cross" in dot["marks"] else dot["colour"] for dot in dots]
    ax.scatter(places[:, 0], places[:, 1], widths**2, colours, edgecolors=_TIE, linewidths=np.minimum(0.5, widths / 16), zorder=3)
    marked = sorted((i for i, dot in enumerate(dots) if dot["rank"] or dot["marks"]), key=lambda i: dots[i]["rank"] or np.inf)
    taken = [_square(unit * places[i], widths[i] / 2) for i in marked[:_MOST_LABELS]]
    for place, i in enumerate(marked):
        dot = dots[i]
        for mark in dot["marks"]:
            ax.plot(*places[i], **_style(mark), markersize=widths[i] + (4 if mark == "ring" else 6), zorder=4)
        name = _plain(dot["name"]) if len(marked) <= _MOST_NAMES else ""
        if labels and place < _MOST_LABELS and (text := (f"#{dot['rank']} " * bool(dot["rank"]) + name).strip()):
            box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85, "pad": 0.5}
            font: Any = {"fontsize": 7.5, "fontweight": "bold" if dot["rank"] else "normal", "va": "center", "zorder": 5}
            offset = _beside(unit * places[i], widths[i] / 2 + 5, np.array([2.5 * len(text), 5]), taken)
            ax.annotate(text, (dot["x"], dot["y"]), offset, textcoords="offset points", ha="center", bbox=box, **font)
    return ax


def _square(middle: np.ndarray, half: float | np.ndarray) -> np.ndarray:
    return np.array([middle - half, middle + half])


def _beside(dot: np.ndarray, gap: float, half: np.ndarray, taken: list[np.ndarray]) -> tuple[float, float]:
    """Puts a label on the side of a dot where it hides least of the boxes that are taken. Returns its offset, in points."""
    low, high = np.array(taken).transpose(1, 0, 2)

    def hidden(offset: np.ndarray) -> float:
        box = _square(dot + offset, half)
        return float(np.clip(np.minimum(box[1], high) - np.maximum(box[0], low), 0, None).prod(1).sum())

    best = min(np.array([(1, 0), (-1, 0), (0, 1), (0, -1)]) * (half + gap), key=hidden)
    taken.append(_square(dot + best, half))
    return best[0], best[1]


def _plain(text: str) -> str:
    """Keeps a name from being set as mathematics."""
    return text.replace("$", r"\$")


def _style(mark: str) -> Json:
    return {"color": _INK, "markerfacecolor": "none", "linestyle": "none"} | _MARKS[mark]


def _draw_ties(ax: Axes, places: np.ndarray, widths: np.ndarray, ties: list[Json], head: float, style: Json) -> None:
    """Draws lines, with an arrowhead of some length at the listener of each tie that runs one way."""
    from matplotlib.collections import LineCollection, PolyCollection

    ends = np.array([(tie["speaker"], tie["listener"]) for tie in ties], int).reshape(-1, 2)
    ax.add_collection(LineCollection(list(places[ends]), **style))
    ends = ends[np.array([not tie["mutual"] for tie in ties], bool)]
    if head and len(ends):
        speaker, listener = (places[ends] @ np.array([1, 1j])).T
        back = np.exp(1j * np.angle(speaker - listener))
        tips = listener + back * widths[ends[:, 1]] / 2
        corners = tips[:, None] + back[:, None] * head * np.array([0, np.exp(0.35j), np.exp(-0.35j)])
        ax.add_collection(
            PolyCollection(list(np.dstack([corners.real, corners.imag])), **style | {"linewidth": 0, "linestyle": "-"})
        )


def _draw_key(sketch: Json, ax: Axes) -> None:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import LinearSegmentedColormap, Normalize
    from matplotlib.lines import Line2D

    scale = sketch["scale"]
    shades = ScalarMappable(Normalize(0, 1), LinearSegmentedColormap.from_list("opinion", scale["colours"]))
    bar = ax.figure.colorbar(shades, ax=ax, shrink=0.5)
    bar.set_ticks([0, 0.5, 1], labels=scale["labels"], fontsize=8)
    bar.set_label(scale["title"], fontsize=8)
    if entries := [Line2D([], [], **_style(entry["mark"]), label=entry["text"]) for entry in sketch["key"] or []]:
        ax.legend(handles=entries, frameon=False, fontsize=8, loc="upper center", bbox_to_anchor=(0.5, 0), ncol=2)
