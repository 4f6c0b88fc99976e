rule bootstrap:
    """Resamples input.npz, with the settings in network.npz.

    The key names all that went into a batch, so a finished one is never out of date.
    """
    input:
        NNET.before_batch,
    output:
        batch=DATASET.batch("{key}", "{first}", "{last}"),
    log:
        DATASET.batch_log("{key}", "{first}", "{last}"),
    wildcard_constraints:
        name=NAME,
    conda:
        "../../envs/nnet.yaml"
    resources:
        mem_mb=NNET.mem_mb("bootstrap"),
        runtime=NNET.runtime("bootstrap"),
    params:
        nnet=NNET.command,
        job=NNET.batch_job,
    shell:
        "{params.nnet:q} bootstrap --unit datasets/{wildcards.name:q} --job {params.job:q} 2> {log:q}"


rule gather:
    input:
        NNET.before("gather"),  # the batches, and the stamp of tests.json
        network=DATASET.network,
    output:
        splits=report(
            DATASET.results / "splits.tsv",
            caption="../report/splits.rst",
            category="Splits",
            labels={"data set": "{name}"},
        ),
        support=DATASET.results / "support.tsv",
        taxa=DATASET.results / "taxa.tsv",
        conflicts=DATASET.results / "conflicts.tsv",
        view=DATASET.view,
        nexus=DATASET.results / "network.nex",
        summary=DATASET.results / "summary.json",
        stamp=DATASET.stamp("gather"),
    log:
        DATASET.log("gather"),
    wildcard_constraints:
        name=NAME,
    group:
        NNET.group("finish")
    localrule: NNET.light
    conda:
        "../../envs/nnet.yaml"
    resources:
        mem_mb=NNET.mem_mb("gather"),
        runtime=NNET.runtime("gather"),
    params:
        nnet=NNET.command,
        job=NNET.job("gather"),
    shell:
        "{params.nnet:q} gather --unit datasets/{wildcards.name:q} --job {params.job:q} 2> {log:q}"
