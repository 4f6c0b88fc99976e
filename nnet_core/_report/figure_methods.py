"""The sentences of a methods paragraph on the figures."""

from collections.abc import Iterator, Mapping
from typing import Any

from nnet_core._report.entries import Scene
from nnet_core._report.words import listed

LAYOUTS = {
    "equal-angle": "with the equal-angle algorithm (Dress and Huson 2004)",
    "outline": "as phylogenetic outlines (Bagci et al. 2021)",
}


def figure_sentences(scene: Scene, drawing: Mapping[str, Any]) -> Iterator[str]:
    """They go by the scene, which knows which of the `drawing` settings had an effect."""
    yield f"Networks were drawn {LAYOUTS[scene['layout']]}."
    if scene.get("rooted") and (root := list(drawing.get("root", ()))):
        place = "at the midpoint" if root == ["midpoint"] else f"on the outgroup {listed(root)}"
        yield f"The figure was rooted {place}, which changed no split."
    if least := scene.get("show_support"):
        kind = scene["support_name"].lower()
        yield f"Inner splits with {kind} below {least:g}% were hidden in the figure."
    if scene.get("drawn", {}).get("cut"):
        yield "Very long edges were shortened, and are marked with a break and their true length."
