rule draw:
    input:
        NNET.before("draw"),
        view=DATASET.view,
    output:
        figures=[
            report(
                DATASET.results / f"network.{kind}",
                caption="../report/network.rst",
                category="Networks",
                labels={"data set": "{name}", "format": kind},
            )
            for kind in NNET.common_figures()
        ],
        scene=DATASET.scene,
        stamp=DATASET.stamp("draw"),
    log:
        DATASET.log("draw"),
    wildcard_constraints:
        name=NAME,
    group:
        NNET.group("finish")
    localrule: NNET.light
    conda:
        "../../envs/nnet.yaml"
    resources:
        mem_mb=NNET.mem_mb("draw"),
        runtime=NNET.runtime("draw"),
    params:
        nnet=NNET.command,
        job=NNET.job("draw"),
    shell:
        "{params.nnet:q} draw --unit datasets/{wildcards.name:q} --job {params.job:q} 2> {log:q}"


rule draw_comparison:
    input:
        NNET.comparison_result,
    output:
        scene=COMPARISON.scene,
        stamp=COMPARISON.stamp("draw"),
    log:
        COMPARISON.log("draw"),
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
        job=NNET.comparison_job("draw"),
    shell:
        "{params.nnet:q} draw --unit comparisons/{wildcards.name:q} <<< {params.job:q} 2> {log:q}"
