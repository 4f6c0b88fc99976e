"""Which columns of a STRUCTURE file hold alleles. Only the program's parameter file says it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from nnet_core._read.structure.leading_columns import MOST_LEADING, count_leading
from nnet_core._util.arrays import Floats
from nnet_core._util.errors import InputError


@dataclass(frozen=True)
class Layout:
    leading: int  # the columns between the name and the first allele
    step: int  # the columns of one locus
    doubtful: bool = False


def find_layout(
    values: Floats, columns: int, titles: Sequence[str], step: int | None, ignored: Collection[int]
) -> Layout:
    """`values` is individuals × their rows × the first of the `columns` after the name.

    `titles` name the loci, if the file does. `step` is given if the user has set it.
    """
    if values.shape[1] > 1:
        step = step or 1
    sure, least = True, max(0, columns - len(titles)) if titles else 0
    if titles and (found := _step_of_titles(titles, columns, step)):
        step, loci = found
        least = columns - step * loci
        if not 0 <= least <= MOST_LEADING:
            raise InputError(
                f"the first line names {loci:,} loci, which does not fit the {columns:,} columns "
                "after each name: correct that line, or remove it"
            )
    elif step is None:
        step, sure = _step_of_values(values[:, 0], columns, has_titles=bool(titles))
    leading, doubtful = count_leading(values, columns, step, ignored, least, _odds(titles))
    return Layout(leading, step, doubtful or not sure)


def _odds(titles: Sequence[str]) -> list[float]:
    """For each column in turn, the odds that it describes the individual, before its values count.

    A column with a title is hardly ever such a one, unless only its title lacks a digit.
    """
    if not titles:
        return [2.0] + [0.5] * MOST_LEADING
    numbered = [bool(re.search("[0-9]", title)) for title in titles]
    usual = 2 * sum(numbered) > len(numbered)
    numbered += [True] * MOST_LEADING
    return [0.5 if usual and not own else 1e-5 for own in numbered[: MOST_LEADING + 1]]


def _step_of_titles(
    titles: Sequence[str], columns: int, step: int | None
) -> tuple[int, int] | None:
    """The columns of a locus and the number of loci; None if each column has an unrelated title."""
    count = len(titles)
    if step:
        return step, count // step if step * count > columns else count
    if 2 * count > columns:
        return (2, count // 2) if _are_paired(titles) else None
    return (2 if columns - 2 * count <= MOST_LEADING else columns // count), count


def _are_paired(titles: Sequence[str]) -> bool:
    """Whether each locus has two titles.

    >>> _are_paired("A A.1 B B.1".split()), _are_paired("L1 L2 L3 L4".split())
    (True, False)
    """
    if len(titles) % 2:
        return False
    endings = {_endings(a, b) for a, b in zip(titles[::2], titles[1::2], strict=True)}
    if endings == {("1", "2")}:  # but L1 and L2 alone are two loci
        return len({re.sub(r"[0-9]$", "", title) for title in titles}) > 1
    return (len(endings) == 1 and len(titles) > 2) or endings <= {("", ""), ("a", "b")}


def _endings(a: str, b: str) -> tuple[str, str]:
    common = len(a) if b.startswith(a) else len(a) - 1
    return (a[common:].lower(), b[common:].lower()) if a[:common] == b[:common] else (a, b)


def _step_of_values(values: Floats, columns: int, *, has_titles: bool) -> tuple[int, bool]:
    """For a file with one row an individual: the columns of a locus, and whether that is sure."""
    start = min(MOST_LEADING, values.shape[1] // 3)
    alleles = values[:, start + (columns - start) % 2 :]
    paired = _come_in_pairs(alleles)
    if paired:
        return 2, True
    if _come_in_pairs(alleles[:, 1:]) and alleles.shape[1] > 8:
        raise InputError(
            "the alleles come in pairs of columns, but one column is left over at the end of "
            "each row: remove it"
        )
    if np.unique(alleles[np.isfinite(alleles)]).tolist() == [0, 1, 2]:
        raise InputError(
            "each individual has one row of 0, 1 and 2, which look like dosages and not like "
            "STRUCTURE's alleles: set format to characters, or else allele_columns to 2"
        )
    haploid = paired is False or has_titles or columns < 2
    return 1 if haploid else 2, paired is False and has_titles


def _come_in_pairs(alleles: Floats) -> bool | None:
    """Whether two columns in turn belong to one locus; None if nothing shows it."""
    absent = np.isnan(alleles[:, : alleles.shape[1] // 2 * 2])
    first, second = absent[:, ::2], absent[:, 1::2]
    whole, half = int((first & second).sum()), int((first != second).sum())
    if half > max(whole / 2, 2):
        return False
    if whole > 2 * half:
        return True
    if alleles.shape[1] < 4:
        return None
    # The two alleles of a locus are equal more often than those of neighbouring loci.
    equal = alleles[:, 1:] == alleles[:, :-1]
    margin = 0.05 + 1 / alleles.shape[1] ** 0.5 / 2 + 1 / alleles.size**0.5
    return True if equal[:, ::2].mean() > equal[:, 1::2].mean() + margin else None
