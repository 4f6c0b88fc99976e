"""Lines and polygons as matplotlib's paths."""

from collections.abc import Iterator

import numpy as np
from matplotlib.path import Path

from nnet_core._layout import Points

LINES_A_PATH = 1_000  # Agg refuses a path that covers too many pixels


def line_paths(ends: Points) -> Iterator[Path]:
    """`ends` is lines × 2."""
    for first in range(0, len(ends), LINES_A_PATH):
        some = ends[first : first + LINES_A_PATH].ravel()
        path = Path(np.c_[some.real, some.imag], np.resize([Path.MOVETO, Path.LINETO], len(some)))
        path.should_simplify = False
        yield path


def ring(corners: Points) -> Path:
    closed = np.append(corners, corners[0])
    return Path(np.c_[closed.real, closed.imag], closed=True)
