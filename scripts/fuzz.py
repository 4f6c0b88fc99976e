"""Fuzz the readers with atheris: `python scripts/fuzz.py CORPUS -max_total_time=300`.

Any file must give a result or an InputError, and the same with DendroPy as without it. The folder
CORPUS is seeded with a file of each dialect. Add what is found to tests/read/test_damage.py.
"""

import runpy
import sys
import tempfile
from pathlib import Path

import atheris

TESTS = Path(__file__).resolve().parents[1] / "tests" / "read"


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    with atheris.instrument_imports(include=["nnet_core"]):
        survive = runpy.run_path(str(TESTS / "support.py"))["survive"]
    corpus = Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    seeds = runpy.run_path(str(TESTS / "dialects.py"))["examples"]()
    for name, text in (seeds | runpy.run_path(str(TESTS / "cases.py"))["CASES"]).items():
        (corpus / name).write_text(text, encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input"
        atheris.Setup([*sys.argv, "-timeout=20"], lambda data: survive(data, path))
        atheris.Fuzz()


if __name__ == "__main__":
    main()
