rule compare:
    """Its tables are not named here, since there are none when the data sets share too few taxa.

    It is in no group: Snakemake would scan all its inputs each time that one of them is made.
    """
    input:
        NNET.networks_and_batches,
    output:
        view=COMPARISON.view,
        stamp=COMPARISON.stamp("compare"),
    log:
        COMPARISON.log("compare"),
    wildcard_constraints:
        name=NAME,
    localrule: NNET.light
    conda:
        "../../envs/nnet.yaml"
    resources:
        mem_mb=NNET.mem_mb("compare"),
        runtime=NNET.runtime("compare"),
    params:
        nnet=NNET.command,
        job=NNET.comparison_job("compare"),
    shell:
        "{params.nnet:q} compare --unit comparisons/{wildcards.name:q} <<< {params.job:q} 2> {log:q}"
