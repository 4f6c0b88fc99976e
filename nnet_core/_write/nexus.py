"""Split networks as NEXUS, in the narrow dialect that both SplitsTree and phangorn read."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from nnet_core._layout import count_edges, equal_angle, with_leaves
from nnet_core._model.split_system import SplitSystem
from nnet_core._settings.limits import MAX_NEXUS_EDGES
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import warn
from nnet_core._util.files import whole_file

# phangorn looks for these words anywhere in the file. This matches before their last letters.
_KEYWORDS = ("cycle", "edges", "vertices", "translate", "dimension", "taxlabels")
_IN_KEYWORD = re.compile("|".join(f"(?<={w[:-1]})(?={w[-1]})" for w in _KEYWORDS), re.IGNORECASE)


def nexus_labels(labels: Sequence[str]) -> list[str]:
    """Labels that every reader takes, unique even without case. Safe names stay as they are.

    >>> nexus_labels(["Mus (wild)", "Mus_wild", "Cyclemys"])
    ['Mus_wild_2', 'Mus_wild', 'Cycl_emys']
    """
    safe = [_safe(label) for label in labels]
    reserved = {name.casefold() for name in safe}
    copies: dict[str, int] = {}
    for taxon in sorted(range(len(labels)), key=lambda taxon: safe[taxon] != labels[taxon]):
        key = safe[taxon].casefold()
        copies[key] = copies.get(key, 0) + 1
        if copies[key] > 1:
            while f"{key}_{copies[key]}" in reserved:
                copies[key] += 1
            safe[taxon] += f"_{copies[key]}"
    return safe


def _safe(label: str) -> str:
    words = re.findall(r"[\w.\-]+", unicodedata.normalize("NFC", label))
    return _IN_KEYWORD.sub("_", "_".join(words)) or "taxon"


def write_nexus(
    path: Path,
    labels: Sequence[str],
    splits: SplitSystem,
    *,
    support: Floats | None,
    fit: float | None,
    scale: str = "percent",
) -> None:
    """Write the taxa, the splits in their order, and the equal-angle network if it is not huge.

    `support` is in percent. The `scale` "fraction" writes it from 0 to 1, as SplitsTree4 expects.
    """
    names = nexus_labels(labels)
    splits = with_leaves(splits)
    confidences = None if support is None else _confidences(splits, support, scale)
    blocks = [_taxa_block(names), _splits_block(splits, confidences, fit)]
    edges = count_edges(splits)
    if edges <= MAX_NEXUS_EDGES:
        blocks += [_network_block(names, splits), _assumptions_block()]
    else:
        warn(
            f"{path.name} holds the splits but not the drawn network, which has {edges:,} edges "
            f"(the limit is {MAX_NEXUS_EDGES:,})"
        )
    with whole_file(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        file.write("#NEXUS\n")
        for block in blocks:
            file.write("\n")
            file.writelines(f"{line}\n" for line in block)


def _confidences(splits: SplitSystem, support: Floats, scale: str) -> Floats:
    """Terminal splits get full support, so that SplitsTree6's filter never removes a taxon."""
    percent = np.pad(np.nan_to_num(support), (0, len(splits) - len(support)))
    return np.where(splits.sizes() == 1, 100, percent) / (100 if scale == "fraction" else 1)


def _number(value: float) -> str:
    return repr(float(f"{value:.12g}") + 0.0)


def _taxa_block(names: Sequence[str]) -> Iterator[str]:
    yield from ("BEGIN TAXA;", f"DIMENSIONS ntax={len(names)};", "TAXLABELS")
    yield from (f"[{i}] '{name}'" for i, name in enumerate(names, 1))
    yield from (";", "END;")


def _splits_block(splits: SplitSystem, support: Floats | None, fit: float | None) -> Iterator[str]:
    ids = np.array([str(taxon + 1) for taxon in range(len(splits.cycle))], dtype=object)
    columns = [splits.weight] if support is None else [splits.weight, support]
    confidences = "no" if support is None else "yes"
    yield "BEGIN SPLITS;"
    yield f"DIMENSIONS ntax={len(ids)} nsplits={len(splits)};"
    yield f"FORMAT labels=no weights=yes confidences={confidences} intervals=no;"
    yield "PROPERTIES cyclic;" if fit is None else f"PROPERTIES fit={_number(fit)} cyclic;"
    yield f"CYCLE {' '.join(ids[splits.cycle])};"
    yield "MATRIX"
    for split, row in enumerate(np.transpose(columns).tolist()):
        members = " ".join(ids[splits.members(split)].tolist())
        yield "\t".join([f"[{split + 1}]", *map(_number, row), f"{members},"])
    yield from (";", "END;")


def _network_block(names: Sequence[str], splits: SplitSystem) -> Iterator[str]:
    """As R expects, taxon i is vertex i, and the edges point away from one inner vertex."""
    layout = equal_angle(splits)
    n = len(names)
    inner = np.delete(np.arange(len(layout.points)), layout.tips)
    order = np.concatenate([layout.tips, inner])
    edges = np.argsort(order)[layout.edges] + 1
    edges = np.where(edges[:, :1] <= n, edges[:, ::-1], edges)
    rows = np.c_[edges, layout.split][np.argsort(layout.split, kind="stable")]
    weights = [_number(weight) for weight in splits.weight.tolist()]
    taxa = [f"{i} '{name}'," for i, name in enumerate(names, 1)]

    yield "BEGIN NETWORK;"
    yield f"DIMENSIONS ntax={n} nvertices={len(order)} nedges={len(rows)};"
    yield from ("DRAW to_scale;", "TRANSLATE", *taxa, ";", "VERTICES")
    for i, point in enumerate(layout.points[order].tolist(), 1):
        yield f"{i} {point.real:.14g} {point.imag:.14g} s=n,"  # else SplitsTree4 leaves a gap
    yield from (";", "VLABELS", *taxa, ";", "EDGES")
    for i, (tail, head, split) in enumerate(zip(*rows.T.tolist(), strict=True), 1):
        yield f"{i} {tail} {head} s={split + 1} w={weights[split]},"
    yield from (";", "END;")


def _assumptions_block() -> Iterator[str]:
    """This keeps SplitsTree4 from computing the network again."""
    yield from ("BEGIN ST_ASSUMPTIONS;", "uptodate;", "END;")
