"""A matrix of distances that comes as a data frame."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from nnet_core._api.objects import is_numbering
from nnet_core._model.taxon_names import TaxonNames
from nnet_core._util.errors import InputError, short_list, warn


def labelled_values(frame: Any, labels: Iterable[str] | None) -> tuple[Any, Iterable[str] | None]:
    """The values, with the columns in the order of the rows; and `labels`, or the frame's own."""
    values = np.asarray(frame)
    rows, columns = ([str(name) for name in axis] for axis in (frame.index, frame.columns))
    if len(columns) == len(rows) + 1 and all(isinstance(cell, str) for cell in values[:, 0]):
        raise InputError(
            f"the names are in the column {columns[0]!r}: make that the index of the data frame, "
            "with set_index or with index_col=0"
        )
    if len(rows) != len(columns):
        return values, None  # the check of the matrix says that it is not square
    order = TaxonNames(columns).match(rows, first_words=False)
    is_matched = None not in order and len(set(order)) == len(order)
    if is_matched:
        values = values[:, np.array(order, np.intp)]
    if labels is not None:
        return values, labels
    if is_numbering(frame.index):
        return values, None if is_matched or is_numbering(frame.columns) else columns
    if len(set(rows)) < len(rows):
        warn("the index of the data frame has a name twice, so the taxa were numbered")
        return values, None
    if None in order and set(order) != {None} and not is_numbering(frame.columns):
        alone = [row for row, column in zip(rows, order, strict=True) if column is None]
        warn(
            f"the data frame has a row but no column for {short_list(alone)}, so the columns were "
            "taken in their order"
        )
    return values, rows
