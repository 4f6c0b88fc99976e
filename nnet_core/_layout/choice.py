"""Which layout to use."""

from nnet_core._layout.equal_angle import count_edges
from nnet_core._model.split_system import SplitSystem
from nnet_core._settings.limits import MAX_NEXUS_EDGES
from nnet_core._util.errors import warn

MOST_AUTO_EDGES = 20_000  # beyond this, boxes merge into solid ink


def chosen_layout(asked: str, splits: SplitSystem) -> str:
    """Either equal-angle or outline, for a value of the setting `layout`."""
    if asked == "outline":
        return asked
    edges = count_edges(splits)
    if asked == "equal-angle" and edges > MAX_NEXUS_EDGES:
        warn(
            f"the figure shows the outline, since the equal-angle network has {edges:,} edges "
            f"(the limit is {MAX_NEXUS_EDGES:,})"
        )
    most = MOST_AUTO_EDGES if asked == "auto" else MAX_NEXUS_EDGES
    return "equal-angle" if edges <= most else "outline"
