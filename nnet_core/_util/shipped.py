"""The workflow and the example: inside an installed package, and beside a checked-out one."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
SHIPPED = _PACKAGE / "shipped" if (_PACKAGE / "shipped").is_dir() else _PACKAGE.parent


def snakefile() -> str:
    """The path of the workflow, for Snakemake's `module` directive."""
    return str(SHIPPED / "workflow" / "Snakefile")
