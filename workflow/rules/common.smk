from snakemake.common.configfile import load_configfile
from snakemake.exceptions import WorkflowError
from snakemake.utils import validate

from nnet_core import InputError
from nnet_core._workflow.rules import Rules


def wait_for_inputs(name):
    return checkpoints.await_inputs.get(name=name)


try:
    NNET = Rules(config, workflow, load_configfile, wait_for_inputs)
except InputError as error:
    raise WorkflowError(str(error)) from None

RUN = NNET.run
DATASET = RUN.dataset("{name}")
COMPARISON = RUN.comparison("{name}")
NAME = r"[\w.-]+"

if workflow.is_main_process:
    validate(NNET.plan.study.plain(), "../schemas/config.schema.yaml", set_default=False)


def inputs_of_other_rules(wildcards):
    return NNET.made_elsewhere(wildcards.name)
