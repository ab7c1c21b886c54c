"""Labels a scatter's points, by measuring each text and searching for room near its point."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .colours import GREY
from .sheet import Sheet
from .style import text_size
from .summary import Floats, floats
from .wording import for_figure

# Lengths are in points. A box is (left, bottom, right, top).
_GAPS = (5.5, 13, 21, 31, 44, 60, 80, 105)
_DIRECTIONS = 24
_MARKER_RADIUS = 4.5
_PADDING = 1.5
_SAMPLES_A_LINE = 40
_MOST_BAR_SAMPLES = 4000
# Costs, as the extra distance that a label would go to avoid each.
_COVERED_BAR = 30
_CROSSED_LEADER = 40
_GRAZED_MARKER = 35
_AMBIGUITY = 20


def _distances(boxes: Floats, spots: Floats) -> Floats:
    """From each box to each spot; 0 inside."""
    across, up = (np.maximum(boxes[:, side, None] - places, places - boxes[:, side + 2, None])
                  .clip(min=0) for side, places in enumerate(spots.T))
    return floats(np.sqrt(across * across + up * up))  # several times as quick as hypot


def _samples(starts: Floats, ends: Floats) -> Floats:
    """Spots along each line, as [line, spot, coordinate]."""
    shares = np.linspace(0, 1, _SAMPLES_A_LINE)[:, None]
    return floats(starts[..., None, :] + shares * (ends - starts)[..., None, :])


def _crosses(start: Floats, ends: Floats, line: Floats) -> Any:
    def side(origin: Floats, towards: Floats, spot: Floats) -> Any:
        ahead, aside = towards - origin, spot - origin
        return ahead[..., 0] * aside[..., 1] - ahead[..., 1] * aside[..., 0]

    first, last = line[0], line[-1]
    return ((side(start, ends, first) * side(start, ends, last) < 0)
            & (side(first, last, start) * side(first, last, ends) < 0))


class _LabelPlacer:
    """Finds a free box for each label, clear of what the panel holds so far."""

    def __init__(self, frame: Floats, markers: Floats, bars: Floats) -> None:
        self.frame = frame
        self.markers = markers
        self.bars = bars
        self.boxes: list[Floats] = []
        self.leaders: list[Floats] = []

    def place(self, anchor: Floats, size: Floats) -> Any:
        """Takes the best free box. Gives its centre and its leader (or None), or None if full."""
        angles = np.tile(np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False), len(_GAPS))
        gaps = np.repeat(_GAPS, _DIRECTIONS)
        directions = np.column_stack([np.cos(angles), np.sin(angles)])
        tips = anchor + directions * gaps[:, None]
        half = size / 2 + _PADDING
        centres = tips + (3 * directions).clip(-1, 1) * half
        boxes = np.hstack([centres - half, centres + half])
        leaders = _samples(anchor, tips)

        nearest_marker = _distances(boxes, self.markers).min(axis=1)
        free = ((boxes[:, :2] >= self.frame[:2]) & (boxes[:, 2:] <= self.frame[2:])).all(axis=1)
        free &= nearest_marker >= _MARKER_RADIUS
        for box in self.boxes:
            free &= ((boxes[:, :2] >= box[2:]) | (boxes[:, 2:] <= box[:2])).any(axis=1)
            free &= ~((leaders > box[:2]) & (leaders < box[2:])).all(axis=2).any(axis=1)
        cost = gaps + np.abs(np.sin((angles - np.pi / 4) / 2))  # up and right breaks ties
        for leader in self.leaders:
            free &= _distances(boxes, leader).min(axis=1) > 0
            cost += _CROSSED_LEADER * _crosses(anchor, tips, leader)
        if not free.any():
            return None

        cost += _COVERED_BAR * (_distances(boxes, self.bars) < 2).any(axis=1)
        others = self.markers[np.hypot(*(self.markers - anchor).T) > 0]
        adjacent = gaps == _GAPS[0]
        cost += _AMBIGUITY * (adjacent & (_distances(boxes, others) < 2.2 * _GAPS[0]).any(axis=1))
        for other in others[np.argsort(np.hypot(*(others - anchor).T))[:20]]:
            passing = np.hypot(*(leaders[:, _SAMPLES_A_LINE // 4:] - other).T).min(axis=0)
            cost += _GRAZED_MARKER * (passing < _MARKER_RADIUS)

        best = np.argmin(np.where(free, cost, np.inf))
        self.boxes.append(boxes[best])
        if adjacent[best]:
            return centres[best], None
        self.leaders.append(leaders[best])
        return centres[best], floats([anchor, tips[best]])


def label_points(sheet: Sheet, axes: Axes, labels: Sequence[tuple[str, float, float]],
                 markers: Floats, bars: Floats) -> None:
    """Labels (text, x, y), clear of `markers` [n, xy] and if possible of `bars` [n, end, xy].

    Call it last: it fixes the sheet's layout. A label that finds no room is left out.
    """
    sheet.arrange()
    pixels_a_point = sheet.figure.dpi / 72

    def in_points(spots: Any) -> Floats:
        return floats(axes.transData.transform(floats(spots).reshape(-1, 2)) / pixels_a_point)

    def in_data(spots: Floats) -> Floats:
        return floats(axes.transData.inverted().transform(spots * pixels_a_point))

    frame = floats(axes.bbox.extents) / pixels_a_point
    ends = in_points(bars).clip(frame[:2], frame[2:])
    bar_spots = _samples(ends[::2], ends[1::2]).reshape(-1, 2)
    placer = _LabelPlacer(frame, in_points(markers),
                          bar_spots[::1 + len(bar_spots) // _MOST_BAR_SAMPLES])
    anchors = in_points([label[1:] for label in labels])
    # Crowded points choose first, while there is still room near them.
    crowding = [np.exp(-np.hypot(*(placer.markers - anchor).T) / 30).sum() for anchor in anchors]
    axes.set_autoscale_on(False)
    for index in np.argsort(-floats(crowding), kind="stable"):
        text = axes.text(0, 0, for_figure(labels[index][0]), size=text_size(0.9), ha="center",
                         va="center",
                         gid="point-label", zorder=4,
                         bbox={"facecolor": "white", "linewidth": 0, "alpha": 0.8, "pad": 0.5})
        size = floats(text.get_window_extent(sheet.renderer).size) / pixels_a_point
        place = placer.place(anchors[index], size)
        if place is None:
            text.remove()
            continue
        centre, leader = place
        text.set_position(tuple(in_data(centre)))
        if leader is not None:
            axes.plot(*in_data(leader).T, color=GREY, linewidth=0.6, zorder=2.5)
