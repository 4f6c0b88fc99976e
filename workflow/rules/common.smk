from snakemake.exceptions import WorkflowError
from snakemake.utils import validate

from nnet_core import InputError
from nnet_core._workflow.rules import Rules


def wait_for_inputs(name):
    return checkpoints.await_inputs.get(name=name)


try:
    NNET = Rules(config, workflow, wait_for_inputs)
except InputError as error:
    raise WorkflowError(str(error)) from None

RUN = NNET.run
DATASET = RUN.dataset("{name}")
COMPARISON = RUN.comparison("{name}")
BUNDLE = RUN.bundle("{name}")
NAME = r"[\w.-]+"

if NNET.snakemake.is_main_process and not NNET.is_from_nnet_run:
    validate(NNET.plan.study.plain(), "../schemas/config.schema.yaml", set_default=False)


def inputs_of_other_rules(wildcards):
    return NNET.schedule.made_elsewhere(wildcards.name)
