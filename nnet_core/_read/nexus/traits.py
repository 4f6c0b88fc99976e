"""PopART's TRAITS block, as groups: a row is a taxon, with a count for each trait."""

import re

from nnet_core._read.nexus.scan import commands, first_word, is_on
from nnet_core._read.text import TextFile, fault
from nnet_core._util.errors import InputError, short_list


def read_traits(source: TextFile) -> dict[str, str]:
    """The trait of each taxon that has one."""
    taxa, traits, labelled = list[str](), list[str](), True
    for command in commands(source.lines()):
        if command.name == "taxlabels":
            taxa = command.words()
        elif command.block != "traits":
            continue
        elif command.name == "traitlabels":
            traits = command.words()
        elif command.name == "format":
            labelled = is_on(command.options(), "labels", True)
        elif command.name == "matrix":
            groups, names = {}, iter(taxa)
            for line, text in command.lines:
                name, text = first_word(text) if labelled else (next(names, ""), text)
                if trait := _trait(name, re.findall(r"[^\s,]+", text), traits, line):
                    groups[name] = trait
            return groups
    raise InputError("expected a TRAITS block to take the groups from, found none")


def _trait(name: str, counts: list[str], traits: list[str], line: int) -> str | None:
    if len(counts) != len(traits) or not name:
        raise fault(
            line,
            f"expected a taxon and a count for each of the {len(traits):,} TRAITLABELS, found "
            f"{len(counts):,} counts",
        )
    own = [trait for trait, count in zip(traits, counts, strict=True) if count.strip("0.?-")]
    if len(own) > 1:
        raise fault(
            line,
            f"{name} has several traits ({short_list(own)}), but a taxon can be in only one "
            "group: give a table of groups",
        )
    return own[0] if own else None
