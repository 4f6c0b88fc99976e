"""The one way to find the taxon that a name in a setting, a table or a tree stands for."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from nnet_core._util.errors import InputError, suggestion


def _exact(name: str) -> str:
    return name


def _underscored(name: str) -> str:
    """Newick writes a space as an underscore, and our tables put an apostrophe before a formula."""
    return "_".join(re.sub(r"^'(?=[=+@-])", "", unicodedata.normalize("NFC", name).strip()).split())


def _plain(name: str) -> str:
    """IQ-TREE and RAxML turn other special characters into underscores."""
    return re.sub(r"\W", "_", unicodedata.normalize("NFC", name).strip())


def _first_word(name: str) -> str:
    """Many programs keep only the first word of a FASTA header."""
    return _underscored("".join(name.split()[:1]))


class _Rule(NamedTuple):
    label_key: Callable[[str], str]
    name_key: Callable[[str], str]


_SPELLINGS = [_Rule(spell, spell) for spell in (_exact, _underscored, _plain)]
_RULES = [*_SPELLINGS, _Rule(_first_word, _underscored), _Rule(_exact, _first_word)]


class TaxonNames:
    """Matches names to labels: exactly, or else by the strictest rule that leaves only one taxon.

    >>> taxa = TaxonNames(["Homo sapiens", "Pan paniscus", "Pan troglodytes"])
    >>> taxa.find("Pan_paniscus"), taxa.find("Homo"), taxa.find("Pan")
    (1, 0, None)
    """

    def __init__(self, labels: Sequence[str]) -> None:
        self.labels = labels
        self._exact = {label: i for i, label in enumerate(labels)}

    def is_exact(self, name: str) -> bool:
        return name in self._exact

    def find(self, name: str) -> int | None:
        """The index of the taxon that one name stands for."""
        if name in self._exact:
            return self._exact[name]
        found = (index.get(rule.name_key(name)) for rule, index in self._indexes.items())
        return next((taxon for taxon in found if taxon is not None), None)

    def match(self, names: Sequence[str], first_words: bool = True) -> list[int | None]:
        """The taxon of each name. A taxon goes only to the names that are closest to its label."""
        found: dict[str, int] = {}
        free = set(range(len(self.labels)))
        for rule in _RULES if first_words else _SPELLINGS:
            if not (rest := set(names) - found.keys()):
                break
            index = self._index(rule, free) if rule in _SPELLINGS else self._indexes[rule]
            keys = {name: rule.name_key(name) for name in rest}
            found |= {name: index[key] for name, key in keys.items() if index.get(key) in free}
            free -= set(found.values())
        return [found.get(name) for name in names]

    def select(self, names: Sequence[str], setting: str) -> list[int]:
        """The taxa that a setting names. A name that matches none is an error."""
        taxa = []
        for name, taxon in zip(names, self.match(names), strict=True):
            taxon = self.find(name) if taxon is None else taxon
            if taxon is None:
                raise InputError(self.unknown(name, setting))
            taxa.append(taxon)
        return taxa

    def unknown(self, name: str, setting: str) -> str:
        """The message for a name that matches no taxon."""
        hint = suggestion(name, self.labels)
        return f"{setting} names {name!r}, which is not one of the taxa{hint}"

    @cached_property
    def _indexes(self) -> dict[_Rule, dict[str, int]]:
        return {rule: self._index(rule, range(len(self.labels))) for rule in _RULES}

    def _index(self, rule: _Rule, taxa: Collection[int]) -> dict[str, int]:
        """The keys that only one of these taxa has."""
        keys = {taxon: rule.label_key(self.labels[taxon]) for taxon in taxa}
        times = Counter(keys.values())
        return {key: taxon for taxon, key in keys.items() if times[key] == 1}
