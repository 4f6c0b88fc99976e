"""A quick estimate of an input's size, from its first megabyte and its length."""

from contextlib import suppress
from pathlib import Path

from nnet_core._model.size import Size
from nnet_core._read.registry import choose_format
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings
from nnet_core._settings.limits import MAX_CELLS, MAX_TAXA
from nnet_core._util.errors import InputError, collected_warnings

__all__ = ["Size", "estimate_size"]


def estimate_size(path: Path, settings: Settings) -> Size:
    """The size after `exclude`.

    It never fails: a broken file counts as small, and its own job will say what is wrong with it.
    """
    with suppress(InputError), collected_warnings():
        format, head = choose_format(TextFile(path, settings.encoding), settings)
        size = format.estimate(head, settings)
        if 0 < size.taxa <= MAX_TAXA or (size.taxa and not size.exact):
            taxa = max(1, min(size.taxa, MAX_TAXA) - len(settings.exclude))
            return size._replace(taxa=taxa, sites=min(size.sites, MAX_CELLS // taxa))
    return Size(1, 1)
