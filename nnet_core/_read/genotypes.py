"""What the formats of population genetics share: calls made of alleles, and made-up names."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence

from nnet_core._read.cells import Cells, Words
from nnet_core._read.text import TextFile
from nnet_core._settings import Settings
from nnet_core._util.errors import short_list, warn


class Genotypes:
    """Gathers the calls of a file that gives each allele a cell of its own."""

    def __init__(self) -> None:
        self._words, self._width = Words(), 0

    def add(self, copies: Sequence[Sequence[str]]) -> None:
        """Add a row. `copies` has a list of alleles for each copy of the genome."""
        self._width = len(copies[0])
        self._words.add(list(map("\n".join, zip(*copies, strict=True))))

    def distinct(self) -> list[list[str]]:
        """Each distinct call, as the file spells its alleles."""
        return [[allele.strip() for allele in word.split("\n")] for word in self._words]

    def cells(
        self,
        names: list[str],
        allele: Callable[[str], str | None],
        *,
        padded: bool = False,
        by_locus: bool = False,
    ) -> Cells:
        """`allele` gives the allele that a cell stands for, or None for missing data.

        If `padded`, a missing allele means a lower ploidy. If `by_locus`, each row was a locus.
        """
        symbols, partial = [], []
        for spelled in self.distinct():
            found = [a.replace("/", "_") for a in map(allele, spelled) if a is not None]
            if 0 < len(found) < len(spelled) and not padded:
                partial.append("/".join(spelled))
                found = []
            symbols.append("/".join(found) + "/" if found else "?")
        warn_of_partial_calls(partial)
        values = self._words.rows(self._width)
        return Cells(names, values.T if by_locus else values, symbols, "genotype", unit="loci")


def warn_of_partial_calls(calls: Collection[str]) -> None:
    if calls:
        warn(f"calls with some alleles missing, such as {min(calls)}, were read as missing data")


def populations_by(
    read: Callable[[TextFile, Settings], Cells],
) -> Callable[[TextFile], dict[str, str]]:
    """The `groups` of a format whose reader finds populations."""

    def groups(source: TextFile) -> dict[str, str]:
        cells = read(source, Settings(encoding=source.encoding))
        pairs = zip(cells.names, cells.populations or (), strict=False)
        return {name: population for name, population in pairs if population}

    return groups


def numbered(names: Sequence[str]) -> list[str]:
    """Give a number to each name that is blank or appears more than once.

    >>> import warnings
    >>> with warnings.catch_warnings(action="ignore"):
    ...     numbered(["a", "b", "a", "", "a_1"])
    ['a_2', 'b', 'a_3', 'individual_1', 'a_1']
    """
    times, last = Counter(names), Counter[str]()
    taken, result = set(names), []
    for name in names:
        new = name
        while (times[name] > 1 or not name) and new in taken:
            last[name] += 1
            new = f"{name or 'individual'}_{last[name]:0{len(str(times[name]))}}"
        taken.add(new)
        result.append(new)
    if made := [new for new, name in zip(result, names, strict=True) if new != name]:
        warn(
            "names that are blank or appear more than once were numbered in the order of the "
            f"file: {short_list(made, 3)}"
        )
    return result
