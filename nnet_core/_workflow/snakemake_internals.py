"""The one module that uses the parts of Snakemake that are not public."""

import sys
from collections.abc import Callable, Iterable, Mapping
from functools import wraps
from importlib.metadata import version
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from nnet_core._util.errors import InputError

TESTED_VERSION = "9.27"

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_SELECTIONS = ("target_jobs", "batch", "allowed_rules", "until", "omit_from")
_FORCINGS = ("forceall", "forcerun", "forcetargets")


def _private(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Turn the absence of a private part of Snakemake into a message that says what to do."""

    @wraps(function)
    def checked(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            return function(*args, **kwargs)
        except (AttributeError, ImportError) as error:
            raise InputError(
                f"Snakemake {version('snakemake')} lacks a part that nnet uses ({error}). Install "
                f"the version that nnet is tested with: pip install 'snakemake=={TESTED_VERSION}.*'"
            ) from None

    return checked


class SnakemakeInternals:
    """What nnet needs to know of Snakemake's `workflow` object. Make it in the Snakefile."""

    @_private
    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        self._paths = workflow.modifier.path_modifier
        self.is_module: bool = not workflow.modifier.is_main_snakefile()
        self.is_main_process: bool = workflow.is_main_process  # and not a job on a cluster

    @_private
    def config_files(self) -> list[tuple[Path, Mapping[str, Any]]]:
        """Each config file with its content as Snakemake reads it. Later files take precedence."""
        from snakemake.common.configfile import load_configfile

        files = [*self._workflow.configfiles, *self._workflow.overwrite_configfiles]
        return [(Path(file), load_configfile(file)) for file in dict.fromkeys(map(str, files))]

    @_private
    def refuse_unsupported(self, paths: Iterable[Path]) -> None:
        """Refuse what makes Snakemake change these paths, since the jobs would not know of it."""
        if provider := self._workflow.storage_settings.default_storage_provider:
            raise InputError(
                f"nnet cannot run with a default storage provider ({provider}): its jobs need a "
                "shared file system. Run it without --default-storage-provider"
            )
        for path in paths:
            if self._paths.replace_prefix(f"{path}/") != f"{path}/":
                raise InputError(
                    "nnet cannot be loaded as a module with `prefix:` or `replace_prefix:`. "
                    "Remove that line, and give the folder as `outdir` in the module's config"
                )

    @_private
    def uses_conda(self) -> bool:
        methods = self._workflow.deployment_settings.deployment_method
        return any(method.name == "CONDA" for method in methods)

    # Snakemake knows the rest only after it has read the Snakefile: ask in an input function.

    @_private
    def is_produced(self, file: str) -> bool:
        """Whether a rule makes this file."""
        return any(rule.is_producer(file) for rule in self._workflow.rules)

    @_private
    def forget_files(self) -> None:
        """Make Snakemake look again at files that it has already seen."""
        self._workflow.iocache.clear()

    @_private
    def executes(self) -> bool:
        """Whether this is the main process of a real run: no dry run, report or summary."""
        workflow = self._workflow
        return self.is_main_process and bool(workflow.executor_plugin) and not workflow.dryrun

    @_private
    def uses_cluster(self) -> bool:
        """Whether jobs go to a queue. A dry run hides its executor, but keeps its `--jobs`."""
        workflow = self._workflow
        return workflow.nodes is not None if workflow.dryrun else not workflow.local_exec

    @_private
    def cores(self) -> int:
        """The cores that jobs may use on this computer."""
        settings = self._workflow.resource_settings
        return (settings.local_cores if self.uses_cluster() else settings.cores) or 1

    @_private
    def overridden_rules(self) -> set[str]:
        """The rules named in --set-resources, --set-threads or --groups."""
        resources, groups = self._workflow.resource_settings, self._workflow.group_settings
        return {
            *resources.overwrite_resources,
            *resources.overwrite_threads,
            *groups.overwrite_groups,
        }

    @_private
    def is_plain_run(self) -> bool:
        """Whether nnet's workflow, alone, is to make all that is missing. A dry run counts too."""
        workflow, asked = self._workflow, self._workflow.dag_settings
        if self.is_module or not self.is_main_process or not workflow.executor_plugin:
            return False
        if workflow.touch or "--report-after-run" in sys.argv:
            return False
        if any(getattr(asked, option) for option in (*_SELECTIONS, *_FORCINGS)):
            return False
        return set(asked.targets) <= {"all", "default"} and self.has_only_own_rules()

    @_private
    def has_only_own_rules(self) -> bool:
        """Whether the Snakefile is nnet's own, or the one at the root that only includes it."""
        if self.is_module:
            return False
        files = {rule.name: Path(rule.snakefile) for rule in self._workflow.rules}
        own = files["all"].parent
        if files.get("default") == own.parent / "Snakefile":
            del files["default"]
        return all(file == files["all"] or file.parent == own / "rules" for file in files.values())
