"""The `nnet` command, with one module a subcommand. Each imports its heavy parts when it runs."""

from nnet_core._cli.entry import main, program

__all__ = ["main", "program"]
