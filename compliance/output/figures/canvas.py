"""The common style, labels that keep clear of each other, and figures as SVG."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.spatial import KDTree

from compliance.physics.arrays import Floats, floats

WIDTH_IN = 6.9
INK, BLUE, RED, AMBER, GREY, PALE = "#1a1a1a", "#1f4e79", "#b3261e", "#a86400", "#707070", "#e9e7e2"
_STYLE: dict[Any, Any] = {
    "font.family": "DejaVu Sans",
    "font.size": 7.5,
    "axes.linewidth": 0.6,
    "axes.titlesize": 8,
    "axes.formatter.useoffset": False,
    "grid.color": "#d4d4d4",
    "grid.linewidth": 0.4,
    "legend.frameon": False,
    "legend.fontsize": 7,
    "lines.linewidth": 0.9,
    "svg.hashsalt": "compliance",
    "svg.fonttype": "path",
}
_LABEL_PT = 6.5
_AROUND = floats([(1, 1), (-1, 1), (1, -1), (-1, -1), (1.2, 0), (-1.2, 0), (0, 1.2), (0, -1.2)])


@contextmanager
def drawing(height_in: float) -> Iterator[Figure]:
    """A figure in our style, whatever the user's matplotlib settings are."""
    with mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        yield Figure(figsize=(WIDTH_IN, height_in))


def add_axes(figure: Figure, left_in: float, bottom_in: float, width_in: float, height_in: float) -> Axes:
    whole_w, whole_h = figure.get_size_inches()
    return figure.add_axes((left_in / whole_w, bottom_in / whole_h, width_in / whole_w, height_in / whole_h))


def legend_below(figure: Figure, axes: Axes, columns: int) -> None:
    figure.legend(
        *axes.get_legend_handles_labels(), loc="lower center", ncols=columns, borderaxespad=0, columnspacing=1.4
    )


def rendered(figure: Figure, kind: str) -> bytes:
    buffer = io.BytesIO()
    undated = {"svg": {"Date": None, "Creator": None, "Format": None, "Type": None}, "pdf": {"CreationDate": None}}
    figure.savefig(buffer, format=kind, dpi=160, metadata=undated.get(kind))
    return buffer.getvalue()


def inline(figure: Figure, name: str) -> Markup:
    """SVG for the inside of a page. ``name`` keeps its ids apart from those of the page's other figures."""
    svg = rendered(figure, "svg").decode()
    svg = re.sub(r"<style.*?</style>|<!--.*?-->|(?<=<g) id=\"[^\"]*\"", "", svg[svg.index("<svg") :], flags=re.S)
    svg = re.sub(r'( id="|href="#|url\(#)', rf"\1{name}-", svg)
    # A hundredth of a point is finer than any printer.
    svg = re.sub(r' d="[^"]*"', lambda path: re.sub(r"(\.\d\d)\d+", r"\1", path[0]), svg)
    svg = re.sub(r'^<svg([^>]*?) width="[^"]*" height="[^"]*"', r'<svg\1 role="img" stroke-linejoin="round"', svg)
    return Markup(re.sub(r"\s+", " ", svg))


class Labels:
    """Puts each label at the first free spot among its choices, and leaves it out when there is none."""

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self.to_points = 72 / axes.figure.dpi
        self.frame: Floats = floats(axes.bbox.extents) * self.to_points
        self.taken: Floats = np.empty((0, 4))

    def points(self, data: Floats) -> Floats:
        return floats(self.axes.transData.transform(data.reshape(-1, 2))) * self.to_points

    def reserve(self, data: Floats, radius_pt: float) -> None:
        spots = self.points(data)
        self.taken = np.vstack([self.taken, np.hstack([spots - radius_pt, spots + radius_pt])])

    def _place(self, text: str, spots: Floats, color: str) -> bool:
        half = self._half(text)
        for spot in spots[np.isfinite(spots).all(axis=1)]:
            low, high = spot - half, spot + half
            inside = (low > self.frame[:2] + 1).all() and (high < self.frame[2:] - 1).all()
            if inside and not ((low < self.taken[:, 2:]) & (high > self.taken[:, :2])).all(axis=1).any():
                self.taken = np.vstack([self.taken, np.concatenate([low, high])])
                x, y = self.axes.transData.inverted().transform(spot / self.to_points)
                backing = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}
                self.axes.text(
                    x, y, text, size=_LABEL_PT, color=color, ha="center", va="center_baseline", bbox=backing, zorder=9
                )
                return True
        return False

    @staticmethod
    def _half(text: str) -> Floats:
        return floats([0.32 * _LABEL_PT * len(text) + 1.5, 0.5 * _LABEL_PT + 1.5])

    def beside(self, text: str, point: Floats, color: str = INK) -> bool:
        return self._place(text, self.points(point) + _AROUND * (self._half(text) + 3.2), color)

    def along(self, texts: list[str], line: Floats, wish: tuple[float, float], color: str, others: Floats) -> bool:
        """On a line, near a spot given in shares of the axes, and where it can be, clear of other lines.

        Each text is a shorter way to say the one before, for when that does not fit.
        """
        spots, obstacles = self.points(line), self.points(others)
        goal = self.frame[:2] + floats(wish) * (self.frame[2:] - self.frame[:2])
        spots = spots[np.argsort(np.hypot(*(spots - goal).T), kind="stable")]
        spots = spots[((spots > self.frame[:2]) & (spots < self.frame[2:])).all(axis=1)]
        obstacles = obstacles[np.isfinite(obstacles).all(axis=1)]
        for text in texts:
            size = self._half(text) - 1
            gaps = (
                KDTree(obstacles / size).query(spots / size, p=np.inf)[0] if len(obstacles) else np.full(len(spots), 2)
            )
            if self._place(text, spots[gaps > 1], color):
                return True
        return self._place(texts[-1], spots[np.argsort(-gaps, kind="stable")], color)
