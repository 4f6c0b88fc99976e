"""What a NEXUS file says before a MATRIX."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from nnet_core._read.cells import check_size, default_names
from nnet_core._read.nexus.scan import COMMENT, Command, commands
from nnet_core._read.text import Lines, fault

CHARACTER_BLOCKS = ("data", "characters")


@dataclass
class Block:
    counts: dict[str, int] = field(default_factory=dict)  # NTAX and NCHAR
    format: dict[str, str] = field(default_factory=dict)
    labels: list[str] = field(default_factory=list)
    has_own_ntax: bool = False  # if not, its matrix may lack some of the taxa

    def count(self, key: str, line: int) -> int:
        if key not in self.counts:
            raise fault(line, f"expected DIMENSIONS with {key.upper()} before the MATRIX")
        return self.counts[key]

    def names(self, line: int) -> list[str]:
        """For a matrix that has none of its own."""
        taxa = self.count("ntax", line)
        if self.labels and len(self.labels) != taxa:
            raise fault(line, f"NTAX is {taxa:,}, but TAXLABELS has {len(self.labels):,} names")
        return self.labels or default_names(taxa)

    def resolve(self, names: list[str]) -> list[str]:
        """A matrix may call the taxa by their numbers."""
        numbered = {str(i): label for i, label in enumerate(self.labels, 1)}
        if set(names) <= numbered.keys() and not set(names) <= set(self.labels):
            return [numbered[name] for name in names]
        return names


def described(lines: Lines, join_words: bool = False) -> Iterator[tuple[Block, Command]]:
    """The commands that do not describe a matrix, each with what those before it have said.

    With `join_words`, a comment does not divide a name or a value.
    """
    taxa = block = Block()
    by_size: dict[int, list[str]] = {}  # SplitsTree6 writes a TAXA block for each of its filters
    for command in commands(lines):
        if join_words and command.name in ("matrix", "taxlabels"):
            command.lines = ((line, text.replace(COMMENT, "")) for line, text in command.lines)
        if command.name == "begin":
            block = Block(dict(taxa.counts), labels=taxa.labels)
            if command.block == "taxa":
                taxa = block = Block()
            yield block, command
        elif command.block not in ("taxa", "distances", *CHARACTER_BLOCKS):
            yield block, command
        elif command.name == "dimensions":
            block.counts |= (counts := command.counts())
            block.has_own_ntax |= "ntax" in counts
            check_size(block.counts.get("ntax", 0), block.counts.get("nchar", 0))
            block.labels = by_size.get(block.counts.get("ntax", 0), block.labels)
        elif command.name == "format":
            block.format |= command.options()
        elif command.name == "taxlabels":
            block.labels = command.words()
            check_size(len(block.labels))
            by_size[len(block.labels)] = block.labels
            block.counts.setdefault("ntax", len(block.labels))
        else:
            yield block, command
