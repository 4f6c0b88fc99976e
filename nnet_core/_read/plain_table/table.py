"""A table of characters as it is laid out, before its symbols have a meaning."""

from dataclasses import dataclass

from nnet_core._read.cells import Cells


@dataclass
class Table:
    cells: Cells  # a row for each taxon, however the file has them
    titles: list[str]  # for each column of `cells`; empty without a header
    columns: list[int]  # for each column of `cells`, its index in the file; empty if transposed
    corner: str = ""  # the title over the names
    named: bool = True  # false where the names had to be made up
    first_line: int = 1

    def title(self, site: int) -> str:
        """What `ignore_columns` would call this column."""
        title = self.titles[site] if self.titles else ""
        return title if title and not title.isdigit() else str(self.columns[site] + 1)
