"""The table of conflicts."""

from collections.abc import Sequence
from pathlib import Path

from nnet_core._conflict import sentence
from nnet_core._model.conflict import Conflict
from nnet_core._write.tables import write_table

HEADER = "conflict z p a b a_sister b_sister split first_site last_site stretch_p taxa"


def write_conflicts(path: Path, labels: Sequence[str], conflicts: Sequence[Conflict]) -> None:
    """Taxa and splits have their numbers in taxa.tsv and splits.tsv, from 1."""
    rows = (
        [
            *(number, c.z, c.p),
            *(" ".join(str(t + 1) for t in taxa) for taxa in (c.a, c.b, c.a_sister, c.b_sister)),
            None if c.split is None else c.split + 1,
            *(c.first_site, c.last_site, c.stretch_p, sentence(c, labels, most=10)),
        ]
        for number, c in enumerate(conflicts, 1)
    )
    write_table(path, HEADER.split(), rows)
