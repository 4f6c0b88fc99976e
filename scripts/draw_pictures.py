"""Draw the pictures of the manual from the shipped example: `python scripts/draw_pictures.py`."""

import shutil
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

import nnet_core

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "config" / "data"
SMALL = {"width": 85}


def draw(network: nnet_core.Network, stems: dict[str, str], **settings: Any) -> None:
    """`stems` gives the path under docs/ for the stem of each figure that is kept."""
    with tempfile.TemporaryDirectory() as folder:
        network.write(folder, figures="svg", **settings)
        for stem, name in stems.items():
            shutil.copyfile(Path(folder, f"{stem}.svg"), ROOT / "docs" / f"{name}.svg")


def resampled(file: str, groups: str, **settings: Any) -> nnet_core.Network:
    alignment = nnet_core.read_alignment(DATA / file)
    return nnet_core.bootstrap(alignment, replicates=100, seed=1, groups=DATA / groups, **settings)


def with_a_fast_lineage() -> nnet_core.Network:
    """The example has no outlier, so one taxon is moved away from all others."""
    distances, labels = nnet_core.distances(nnet_core.read_alignment(DATA / "hybrid.fasta"))
    is_fast = np.array(labels) == "S_montana"
    return nnet_core.neighbor_net(distances + 0.4 * (is_fast[:, None] != is_fast), labels)


def main() -> None:
    (ROOT / "docs" / "pictures").mkdir(exist_ok=True)
    hybrid = resampled("hybrid.fasta", "habitats.tsv", model="k80")
    draw(hybrid, {"network": "example", "conflicts": "pictures/conflicts"})

    plants = resampled("tree.phy", "habitats.tsv", model="k80")
    languages = resampled("languages.nex", "languages.groups.tsv")
    individuals = resampled("snps.vcf", "populations.tsv")
    fast = with_a_fast_lineage()
    small: dict[str, tuple[nnet_core.Network, dict[str, Any]]] = {
        "plain": (plants, {"rotate": 0}),
        "rotate": (plants, {"rotate": 90}),
        "flip": (plants, {"rotate": 0, "flip": True}),
        "root": (plants, {"root": "coast"}),
        "midpoint": (plants, {"root": "midpoint", "rotate": 270, "font_size": 6}),
        "long": (fast, {}),
        "shorten": (fast, {"long_edges": "shorten"}),
        "individuals": (individuals, {"tests": "none"}),
        "groups": (individuals, {"tests": "none", "labels": "groups"}),
        "languages": (languages, {"rotate": 0}),
        "show-support": (languages, {"rotate": 0, "show_support": 70}),
    }
    for name, (network, settings) in small.items():
        draw(network, {"network": f"pictures/{name}"}, **SMALL, **settings)


if __name__ == "__main__":
    main()
