"""Run this copy of nnet with another environment's Python and libraries.

A conda environment holds nnet's dependencies but not nnet, so jobs cannot differ in version
from the run that planned them.
"""

import importlib.util
import runpy
import sys
from pathlib import Path

if __name__ == "__main__":
    spec = importlib.util.spec_from_file_location(
        "nnet_core", Path(__file__).parents[1] / "__init__.py"
    )
    assert spec and spec.loader
    sys.modules["nnet_core"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)
    runpy.run_module("nnet_core", run_name="__main__")
