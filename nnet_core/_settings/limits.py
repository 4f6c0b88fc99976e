"""Sizes past which work is refused, before memory is spent on it."""

MAX_TAXA = 20_000
MAX_CELLS = 2_000_000_000
MAX_CELLS_PER_VALUE = 200  # in a large file that omits its empty cells
MAX_BYTES = 8 * 2**30  # after decompression
MAX_REPLICATES = 100_000
MAX_NESTING = 1_000  # comments or brackets
MAX_TAXA_OPTIMAL = 300
MAX_TAXA_INVERSE = 500
MAX_NEXUS_EDGES = 500_000
