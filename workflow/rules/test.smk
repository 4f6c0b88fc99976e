rule test:
    """The tree test and PHI. They need no replicates, so they run beside the bootstrap."""
    input:
        NNET.before("test"),
        packed=DATASET.packed,
        network=DATASET.network,
    output:
        tests=DATASET.tests,
        stamp=DATASET.stamp("test"),
    log:
        DATASET.log("test"),
    wildcard_constraints:
        name=NAME,
    group:
        NNET.group("finish")
    localrule: NNET.light
    conda:
        "../../envs/nnet.yaml"
    resources:
        mem_mb=NNET.mem_mb("test"),
        runtime=NNET.runtime("test"),
    params:
        nnet=NNET.command,
        job=NNET.job("test"),
    shell:
        "{params.nnet:q} test --unit datasets/{wildcards.name:q} --job {params.job:q} 2> {log:q}"
