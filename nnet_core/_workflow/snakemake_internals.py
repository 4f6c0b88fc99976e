"""The one module that uses the parts of Snakemake that are not public."""

import base64
import json
import sys
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import wraps
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar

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

        given = list(map(str, self._workflow.overwrite_configfiles))
        files = [file for file in map(str, self._workflow.configfiles) if file not in given]
        return [(Path(file), load_configfile(file)) for file in [*files, *given]]

    @_private
    def config_arguments(self) -> list[str]:
        """The `key=value` words after --config, as they were typed."""
        return list(self._workflow.config_settings.config_args or [])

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
    def force_in_dry_run(self, files: Iterable[Path]) -> None:
        """Make a dry run show the jobs of these files, which a real run would remove first."""
        if self._workflow.dryrun:
            self._workflow.dag.forcefiles.update(map(str, files))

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

    @_private
    def waits_for_queue(self) -> bool:
        """Whether jobs go to a queue, and Snakemake stays until they have ended."""
        return self.uses_cluster() and not self._workflow.remote_execution_settings.immediate_submit

    @_private
    def executor(self) -> str:
        return self._workflow.executor_plugin.name

    # The rest change Snakemake, for a run that has only nnet's rules.

    @_private
    def spare_other_locks(self) -> None:
        """Snakemake would end by removing the locks of every workflow in its working directory."""
        if self._workflow.workflow_settings.persistence_backend.name != "FILE":
            return
        persistence = self._workflow.persistence
        own = persistence._lockfile

        def unlock() -> None:
            for file in own.values():
                Path(file).unlink(missing_ok=True)

        persistence.unlock = unlock

    @_private
    def drop_default_rate_limit(self) -> None:
        """It protects a cluster's queue, and its timer keeps Snakemake a second after the end."""
        settings = self._workflow.scheduling_settings
        limit = settings.max_jobs_per_timespan
        if limit and (limit.max_jobs, limit.timespan) == (100, 1):
            settings.max_jobs_per_timespan = None

    @_private
    def add_to_slurm_job_names(self, name: str) -> None:
        settings = self._workflow.executor_settings
        prefix = "_".join(filter(None, [settings.jobname_prefix, name]))
        settings.jobname_prefix = prefix[-50:]  # the most that the plugin allows

    @_private
    def spare_other_slurm_logs(self) -> None:
        """The plugin deletes all old logs in its folder, which other workflows may share."""
        settings = self._workflow.executor_settings
        settings.logdir = settings.logdir or Path(".snakemake/slurm_logs/nnet")

    @_private
    def drop_own_cancel_command(self) -> None:
        """The generic profile of nnet 0.1 has one, which the plugin takes for a program's name."""
        settings = self._workflow.executor_settings
        if self.executor() == "cluster-generic" and "nnet_core" in (settings.cancel_cmd or ""):
            settings.cancel_cmd = None

    @_private
    def before_first_job(self, scratch: Path, action: Callable[[], None]) -> None:
        """Once the executor exists, give it this scratch folder and call `action`."""

        @_private
        def start(_: object) -> None:
            self._workflow.scheduler._executor._tmpdir = str(scratch)
            action()

        self._workflow.onstart(start)


class IncompleteMark(NamedTuple):
    """Snakemake's note that a job has started to make an output."""

    file: Path
    output: str
    job_id: str | None  # in the queue


def incomplete_marks(workdir: Path) -> list[IncompleteMark]:
    """Each is named by its output in base 64. A long name is split into folders."""
    folder, marks = workdir / ".snakemake/incomplete", []
    for file in filter(Path.is_file, folder.rglob("*")):
        name, job_id = "".join(file.relative_to(folder).parts).replace("@", ""), None
        with suppress(OSError, ValueError):  # a kill may have left it empty
            job_id = json.loads(file.read_text()).get("external_jobid")
        with suppress(ValueError):
            marks.append(IncompleteMark(file, base64.urlsafe_b64decode(name).decode(), job_id))
    return marks


def lock_files(workdir: Path) -> dict[Path, list[str]]:
    """Each of Snakemake's lock files, with the paths that it locks."""
    locks = {}
    for file in workdir.glob(".snakemake/locks/*.lock"):
        with suppress(OSError):  # its workflow has just ended
            locks[file] = list(filter(None, file.read_text(errors="replace").splitlines()))
    return locks
