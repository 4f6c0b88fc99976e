"""What the tests found in one data set."""

from dataclasses import asdict, dataclass, field
from typing import Any

from nnet_core._model.conflict import Conflict


@dataclass(frozen=True)
class TestResults:
    """A value is None where its test gave none, and `not_tested` then has the reason."""

    __test__ = False  # for pytest, which takes the name for that of a test

    tree_p: float | None = None
    bend: float | None = None
    phi_p: float | None = None
    phi: float | None = None
    informative_sites: int | None = None
    phi_sampled: bool = False  # whether PHI's mean and variance come from a sample of the pairs
    not_tested: dict[str, str] = field(default_factory=dict)  # by the test's name: tree or phi
    conflicts: tuple[Conflict, ...] = ()

    def summary(self) -> dict[str, Any]:
        """The keys of summary.json."""
        return {name: value for name, value in vars(self).items() if name != "conflicts"}

    def plain(self) -> dict[str, Any]:
        """Everything, in values that JSON can hold."""
        return asdict(self)

    @classmethod
    def of(cls, plain: dict[str, Any]) -> "TestResults":
        conflicts = tuple(
            Conflict(**{name: _as_tuples(value) for name, value in conflict.items()})
            for conflict in plain["conflicts"]
        )
        return cls(**{**plain, "conflicts": conflicts})


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list | tuple) else value
