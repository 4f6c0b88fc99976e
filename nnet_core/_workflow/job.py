"""One job: what it is told, and whether its result is current.

Snakemake goes by the times of files, so it would miss a changed input that is older than its
results. That is why each job ends by writing a stamp. A stamp that is not the wanted one is
removed before a run, and Snakemake then makes it again.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nnet_core._store import archive
from nnet_core._util.errors import InputError
from nnet_core._workflow.result_paths import ResultPaths
from nnet_core._workflow.stamps import read_stamp


@dataclass(frozen=True, eq=False)
class Job:
    unit: ResultPaths
    stage: str
    arguments: dict[str, Any]  # for `nnet stage`
    stamp: str
    # For what no digest can hold, because it depends on the data as they were read.
    still_holds: Callable[[], bool] = lambda: True

    @property
    def stamp_file(self) -> Path:
        return self.unit.stamp(self.stage)

    def json(self, **more: Any) -> str:
        return json.dumps({**self.arguments, **more, "stamp": self.stamp})

    def is_current(self) -> bool:
        record = read_stamp(self.unit, self.stage)
        if record.get("stamp") != self.stamp:
            return False
        try:
            for file in (self.unit.root / name for name in record["files"]):
                archive.verify(file) if file.suffix == ".npz" else file.stat()
            return self.still_holds()
        except (OSError, InputError):
            return False
