"""Labels that keep clear of each other, of marks and of lines.

Callers give places in the axes' data coordinates. The layout is worked out on paper, in points of 1/72 inch.
"""

import numpy as np
from matplotlib.axes import Axes

from compliance.output.figures.canvas import INK, POINTS_AN_INCH
from compliance.physics.arrays import Floats, floats

_FONT_PT = 6.5
_CHARACTER_WIDTH_PT = 0.64 * _FONT_PT  # about that of a digit
_PADDING_PT = 1.5  # around the text
_FROM_FRAME_PT = 1
_FROM_MARK_PT = 3.2
# Where a label may stand around its mark, best first: at the corners, and then at the sides.
_AROUND_A_MARK = floats([(1, 1), (-1, 1), (1, -1), (-1, -1), (1.2, 0), (-1.2, 0), (0, 1.2), (0, -1.2)])
_BACKING = {"boxstyle": "round,pad=0.12", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}


def _half_size_pt(text: str) -> Floats:
    """Half of a label's width and half of its height."""
    return floats([_CHARACTER_WIDTH_PT * len(text), _FONT_PT]) / 2 + _PADDING_PT


def _clearances(text: str, spots_pt: Floats, obstacles_pt: Floats) -> Floats:
    """From each spot to the nearest obstacle, in half sizes of the label. Above 1, the label covers none."""
    # A report on stations labels no lines, and starts sooner without SciPy.
    from scipy.spatial import KDTree

    # An obstacle may reach a little way into the padding.
    reach_pt = _half_size_pt(text) - 1
    # With p=inf the distance is the larger of those in x and in y, which suits a rectangle.
    # With no obstacles, it is infinite.
    distances, _ = KDTree(obstacles_pt / reach_pt).query(spots_pt / reach_pt, p=np.inf)
    return floats(distances)


class Labels:
    """Puts each label at the first free spot among its choices, and leaves it out when there is none."""

    def __init__(self, axes: Axes) -> None:
        self._axes = axes
        self._points_a_pixel = POINTS_AN_INCH / axes.figure.dpi
        # A box is held as its lower left corner (low) and its upper right corner (high).
        self._frame_low_pt = floats(axes.bbox.p0) * self._points_a_pixel
        self._frame_high_pt = floats(axes.bbox.p1) * self._points_a_pixel
        self._taken_low_pt: Floats = np.empty((0, 2))
        self._taken_high_pt: Floats = np.empty((0, 2))

    def reserve(self, marks: Floats, radius_pt: float) -> None:
        """Keeps later labels off some marks."""
        spots_pt = self._on_paper(marks)
        self._take(spots_pt - radius_pt, spots_pt + radius_pt)

    def beside(self, text: str, mark: Floats) -> None:
        """Labels a mark, unless it is NaN and so is not drawn."""
        offsets_pt = _AROUND_A_MARK * (_half_size_pt(text) + _FROM_MARK_PT)
        for spot_pt in self._on_paper(mark):
            self._place(text, spot_pt + offsets_pt, INK)

    def along(self, texts: list[str], line: Floats, *, near: tuple[float, float], color: str, avoid: Floats) -> None:
        """Labels a line, clear of the points to avoid if that can be done.

        Each text is a shorter way to say the one before, for when that does not fit.
        ``near`` is the best place for the label, in shares of the width and the height of the axes.
        """
        spots_pt = self._on_paper(line)
        in_frame = ((spots_pt > self._frame_low_pt) & (spots_pt < self._frame_high_pt)).all(axis=1)
        spots_pt = spots_pt[in_frame]
        best_pt = self._frame_low_pt + floats(near) * (self._frame_high_pt - self._frame_low_pt)
        nearest_first = np.argsort(np.hypot(*(spots_pt - best_pt).T), kind="stable")
        spots_pt = spots_pt[nearest_first]

        obstacles_pt = self._on_paper(avoid)
        for text in texts:
            clearances = _clearances(text, spots_pt, obstacles_pt)
            if self._place(text, spots_pt[clearances > 1], color):
                return
        # No spot is clear, so the shortest text goes where it has the most room.
        clearest_first = np.argsort(-clearances, kind="stable")
        self._place(texts[-1], spots_pt[clearest_first], color)

    def _on_paper(self, places: Floats) -> Floats:
        """Rows of (x, y) in points, without the NaNs that stand for a hidden mark or a break in a line."""
        spots_pt = floats(self._axes.transData.transform(places.reshape(-1, 2))) * self._points_a_pixel
        is_drawn = np.isfinite(spots_pt).all(axis=1)
        return floats(spots_pt[is_drawn])

    def _take(self, low_pt: Floats, high_pt: Floats) -> None:
        self._taken_low_pt = np.vstack([self._taken_low_pt, low_pt])
        self._taken_high_pt = np.vstack([self._taken_high_pt, high_pt])

    def _is_free(self, low_pt: Floats, high_pt: Floats) -> bool:
        in_frame = (low_pt > self._frame_low_pt + _FROM_FRAME_PT) & (high_pt < self._frame_high_pt - _FROM_FRAME_PT)
        if not in_frame.all():
            return False
        # Two boxes overlap if they do so both in x and in y.
        overlaps = ((low_pt < self._taken_high_pt) & (high_pt > self._taken_low_pt)).all(axis=1)
        return not overlaps.any()

    def _place(self, text: str, spots_pt: Floats, color: str) -> bool:
        """Writes the text at the first spot that is free, and says whether there was one."""
        half_size_pt = _half_size_pt(text)
        for spot_pt in spots_pt:
            low_pt, high_pt = spot_pt - half_size_pt, spot_pt + half_size_pt
            if self._is_free(low_pt, high_pt):
                self._take(low_pt, high_pt)
                x, y = self._axes.transData.inverted().transform(spot_pt / self._points_a_pixel)
                self._axes.text(
                    x, y, text, size=_FONT_PT, color=color, ha="center", va="center_baseline", bbox=_BACKING, zorder=9
                )
                return True
        return False
