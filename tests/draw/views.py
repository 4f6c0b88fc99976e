"""Networks to draw."""

import numpy as np

from nnet_core._draw import draw_figures
from nnet_core._model.conflict import Conflict
from nnet_core._model.drawing_options import DrawingOptions
from nnet_core._model.groups import Groups
from nnet_core._model.network_view import NetworkView
from nnet_core._settings import Settings

HOSTILE = (
    "<script>alert(1)</script>",
    "</script><img src=x onerror=alert(2)>",
    r"$\frac$",
    "$x^2$ & ${run}",
    "=1+1",
    'it\'s "quoted"',
    "小家鼠",
    "two  spaces",
    "&amp; ]]> <!--",
)


def options(**settings):
    return DrawingOptions.of(Settings.of(settings))


def write(view, folder, **settings):
    """Write the figures of a network, and return its scene."""
    return draw_figures({"network": view}, folder, options(**settings))["network"]


def conflict_on(split, stretch=None, profile=(0.3, 0.1, -0.2, -0.4)):
    """A conflict among the first four taxa, with runs of 100 sites."""
    sites = tuple((100 * run + 1, 100 * run + 100) for run in range(len(profile)))
    ends = (*stretch, 0.004) if stretch else (None, None, 0.6)
    return Conflict(4.5, 0.012, (0,), (1,), (2,), (3,), split, *ends, tuple(profile), sites)


def view_of(splits, labels=None, *, length=8, groups=0, support=True):
    """With names of about `length` letters, and `groups` groups round the cycle."""
    random, n = np.random.default_rng(1), len(splits.cycle)
    letters = (
        random.choice([*"TaWgjMy_il"], random.integers(length // 2, length + 1)) for _ in range(n)
    )
    labels = labels or [f"{''.join(word)}{i}" for i, word in enumerate(letters)]
    group = tuple(f"pop{position * groups // n + 1}" for position in splits.positions())
    return NetworkView(
        tuple(labels),
        splits,
        random.uniform(30, 110, len(splits)).clip(max=100).round() if support else None,
        groups=Groups(group, (None,) * n, {}) if groups else None,
    )
