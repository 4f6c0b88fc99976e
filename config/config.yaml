# The settings of a study. Paths are relative to this file.
format_version: 1

# A sheet with the columns name and path, and a column for any setting that differs between
# data sets. Or list them here:
#   datasets:
#     mice: {path: data/mice.fasta, model: k80}
datasets: datasets.tsv

# Where the results go. Without this they go to `results` in the folder where you start the run.
# outdir: results

# On a cluster, the steps around the bootstrap skip the queue if together they take under this.
# local_minutes: 5

# The rest hold for every data set that has no value of its own. Each is shown with its default.

# The file's format, where its content leaves a doubt: auto, fasta, phylip, phylip-strict, phylip-
# relaxed, phylip-sequential, phylip-interleaved, nexus, clustal, stockholm, mega, vcf,
# characters, matrix, plink, structure, genepop, genalex, profile, long, pairs, xmfa, loci, trees.
# format: auto

# What the symbols stand for; dna covers RNA: auto, dna, protein, standard, genotype.
# alphabet: auto

# How much of a FASTA header is the name: full, first-word.
# names: full

# Taxa to leave out, separated by commas.
# exclude: none

# Whether R, Y, S, W, K and M are missing data or genotypes: missing, heterozygous.
# ambiguity: missing

# The code page of a file that is not in Unicode, such as cp1251.
# encoding: auto

# The table has a column for each taxon.
# transpose: false

# Further cell values that mean no data, such as 0,LNF.
# missing: none

# The titles or numbers of columns that hold no characters.
# ignore_columns: none

# The columns that one locus has in a plain table, such as 2 for microsatellites.
# allele_columns: 1

# What the values of a matrix are: distance, similarity.
# values: distance

# Correct a matrix with negative, unequal or absent values, or a diagonal that is not 0.
# repair: false

# Whether a gap is missing data or, for model p, one more state: missing, state.
# gaps: missing

# A RAxML or NEXUS partition file that says where the loci are.
# loci: none

# The VCF records to keep; pass keeps those whose FILTER is PASS or a dot: all, pass.
# vcf_filter: all

# The only taxa or groups to keep, separated by commas.
# include: none

# Drop taxa with a greater share of missing data.
# taxon_missing: 1

# Drop sites with a greater share of missing data.
# site_missing: 1

# Drop sites with fewer copies of alleles other than the commonest.
# minor_count: 0

# The sites to keep: all, variable, informative, or codon positions such as 1,2.
# keep_sites: all

# Keep sites at least this far apart on a contig; locus keeps the first of each locus.
# thin: 0

# The distance between two taxa: p, jc69, k80, f81, f84, tn93, logdet, paralinear, poisson, jtt,
# wag, lg, jaccard, dice, nei, fst, internode, path, nanuq.
# model: p

# The shape of rate variation among sites, for jc69, k80, f81, tn93, poisson.
# gamma: none

# Whether a site with missing data is left out for that pair or for all: pairwise, complete.
# deletion: pairwise

# What to do with a pair that is saturated or shares no site: fill, error.
# undefined: fill

# The level at which model nanuq rejects a tree for four taxa.
# quartet_alpha: 0.001

# The level at which model nanuq rejects a star for four taxa.
# quartet_beta: 0.95

# What the tips of the network are: taxa, groups.
# level: taxa

# How the circular order of the taxa is found: classic, tsp, tree, hybrid, bionj, unreduced,
# optimal.
# ordering: classic

# α, β and γ of classic, such as 0.5,0.25,0.25.
# reduction: thirds

# The tree weighting of the orderings tree and hybrid.
# alpha: 0.5

# The seconds that the ordering optimal may take for one tour.
# time_limit: 300

# Local search for a shorter cycle, or for one that fits better: none, tour, fit.
# refine: none

# A file with one taxon a line: use this cycle.
# cycle: none

# A Newick or NEXUS tree: use the shortest cycle that agrees with it.
# tree: none

# How split weights are fitted: nnls, closed-form, inverse, inverse-square.
# weights: nnls

# Splits lighter than this times the largest distance count as absent.
# min_weight: 1e-6

# What the bootstrap draws; loci are CHARSETs or VCF contigs: sites, codons, blocks, loci.
# resample: sites

# The sites in a block, when blocks are resampled.
# block_size: none

# The seed of the bootstrap's random numbers.
seed: 1

# The tests of conflict to run: any of tree, phi, or none.
# tests: tree,phi

# Bootstrap replicates; 0 for none, and a distance matrix has none.
replicates: 100

# The least percentage listed in support.tsv.
# min_support: 5

# Also write each replicate's splits to replicates.tsv.gz.
# keep_replicates: false

# The scale of support in NEXUS files; SplitsTree4 expects fraction: percent, fraction.
# nexus_support: percent

# A table of taxon and group, and perhaps colour and label.
# groups: none

# The title or number of the column of groups to use.
# group_column: none

# How figures draw the network: auto, equal-angle, outline.
# layout: auto

# The figures to write: any of svg, pdf, png, or none.
# figures: svg,pdf,png

# Where figures are rooted: midpoint, or the taxa or group of an outgroup.
# root: none

# Turn figures by so many degrees anticlockwise.
# rotate: auto

# Draw the mirror image.
# flip: false

# How figures show the names: auto, level, radial, all, groups, none.
# labels: auto

# The size of the names, in points.
# font_size: auto

# The width of figures, in millimetres.
# width: auto

# Draw only the inner splits with at least this support.
# show_support: 0

# Whether figures cut edges that are much longer than the rest: full, shorten.
# long_edges: full

# Replicates in one job; auto goes by the size of the data alone.
# batch_size: auto

# The comparison that the data set belongs to, or none.
# compare: all
