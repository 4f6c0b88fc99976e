$schema: https://json-schema.org/draft/2020-12/schema
description: The config of nnet. Written by scripts/describe_settings.py.
type: object
properties:
  format_version:
    const: 1
  outdir:
    type: string
  local_minutes:
    type: number
    minimum: 0
  datasets:
    description: the path of a sheet, or the data sets by name
    type:
    - string
    - object
    propertyNames:
      pattern: ^[\w.-]+$
    additionalProperties:
      type:
      - string
      - object
      properties:
        path:
          type: string
      required:
      - path
      $ref: '#/$defs/settings'
      unevaluatedProperties: false
$ref: '#/$defs/settings'
unevaluatedProperties: false
$defs:
  settings:
    properties:
      format:
        description: the file's format, where its content leaves a doubt
        default: auto
        enum:
        - auto
        - fasta
        - phylip
        - phylip-strict
        - phylip-relaxed
        - phylip-sequential
        - phylip-interleaved
        - nexus
        - clustal
        - stockholm
        - mega
        - vcf
        - characters
        - matrix
        - plink
        - structure
        - genepop
        - genalex
        - profile
        - long
        - pairs
        - xmfa
        - loci
        - trees
      alphabet:
        description: what the symbols stand for; dna covers RNA
        default: auto
        enum:
        - auto
        - dna
        - protein
        - standard
        - genotype
      names:
        description: how much of a FASTA header is the name
        default: full
        enum:
        - full
        - first-word
      exclude:
        description: taxa to leave out, separated by commas
        default: none
      ambiguity:
        description: whether R, Y, S, W, K and M are missing data or genotypes
        default: missing
        enum:
        - missing
        - heterozygous
      encoding:
        description: the code page of a file that is not in Unicode, such as cp1251
        default: auto
      transpose:
        description: the table has a column for each taxon
        default: 'false'
      missing:
        description: further cell values that mean no data, such as 0,LNF
        default: none
      ignore_columns:
        description: the titles or numbers of columns that hold no characters
        default: none
      allele_columns:
        description: the columns that one locus has in a plain table, such as 2 for microsatellites
        default: 1
      values:
        description: what the values of a matrix are
        default: distance
        enum:
        - distance
        - similarity
      repair:
        description: correct a matrix with negative, unequal or absent values, or a diagonal that is not
          0
        default: 'false'
      gaps:
        description: whether a gap is missing data or, for model p, one more state
        default: missing
        enum:
        - missing
        - state
      loci:
        description: a RAxML or NEXUS partition file that says where the loci are
        default: none
      vcf_filter:
        description: the VCF records to keep; pass keeps those whose FILTER is PASS or a dot
        default: all
        enum:
        - all
        - pass
      include:
        description: the only taxa or groups to keep, separated by commas
        default: none
      taxon_missing:
        description: drop taxa with a greater share of missing data
        default: 1
      site_missing:
        description: drop sites with a greater share of missing data
        default: 1
      minor_count:
        description: drop sites with fewer copies of alleles other than the commonest
        default: 0
      keep_sites:
        description: 'the sites to keep: all, variable, informative, or codon positions such as 1,2'
        default: all
      thin:
        description: keep sites at least this far apart on a contig; locus keeps the first of each locus
        default: 0
      model:
        description: the distance between two taxa
        default: p
        enum:
        - p
        - jc69
        - k80
        - f81
        - f84
        - tn93
        - logdet
        - paralinear
        - poisson
        - jtt
        - wag
        - lg
        - jaccard
        - dice
        - nei
        - fst
        - internode
        - path
        - nanuq
      gamma:
        description: the shape of rate variation among sites, for jc69, k80, f81, tn93, poisson
        default: none
      deletion:
        description: whether a site with missing data is left out for that pair or for all
        default: pairwise
        enum:
        - pairwise
        - complete
      undefined:
        description: what to do with a pair that is saturated or shares no site
        default: fill
        enum:
        - fill
        - error
      quartet_alpha:
        description: the level at which model nanuq rejects a tree for four taxa
        default: 0.001
      quartet_beta:
        description: the level at which model nanuq rejects a star for four taxa
        default: 0.95
      level:
        description: what the tips of the network are
        default: taxa
        enum:
        - taxa
        - groups
      ordering:
        description: how the circular order of the taxa is found
        default: classic
        enum:
        - classic
        - tsp
        - tree
        - hybrid
        - bionj
        - unreduced
        - optimal
      reduction:
        description: α, β and γ of classic, such as 0.5,0.25,0.25
        default: thirds
      alpha:
        description: the tree weighting of the orderings tree and hybrid
        default: 0.5
      time_limit:
        description: the seconds that the ordering optimal may take for one tour
        default: 300
      refine:
        description: local search for a shorter cycle, or for one that fits better
        default: none
        enum:
        - none
        - tour
        - fit
      cycle:
        description: 'a file with one taxon a line: use this cycle'
        default: none
      tree:
        description: 'a Newick or NEXUS tree: use the shortest cycle that agrees with it'
        default: none
      weights:
        description: how split weights are fitted
        default: nnls
        enum:
        - nnls
        - closed-form
        - inverse
        - inverse-square
      min_weight:
        description: splits lighter than this times the largest distance count as absent
        default: 1e-6
      resample:
        description: what the bootstrap draws; loci are CHARSETs or VCF contigs
        default: sites
        enum:
        - sites
        - codons
        - blocks
        - loci
      block_size:
        description: the sites in a block, when blocks are resampled
        default: none
      seed:
        description: the seed of the bootstrap's random numbers
        default: 1
      tests:
        description: 'the tests of conflict to run: any of tree, phi, or none'
        default: tree,phi
      replicates:
        description: bootstrap replicates; 0 for none, and a distance matrix has none
        default: 100
      min_support:
        description: the least percentage listed in support.tsv
        default: 5
      keep_replicates:
        description: also write each replicate's splits to replicates.tsv.gz
        default: 'false'
      nexus_support:
        description: the scale of support in NEXUS files; SplitsTree4 expects fraction
        default: percent
        enum:
        - percent
        - fraction
      groups:
        description: a table of taxon and group, and perhaps colour and label
        default: none
      group_column:
        description: the title or number of the column of groups to use
        default: none
      layout:
        description: how figures draw the network
        default: auto
        enum:
        - auto
        - equal-angle
        - outline
      figures:
        description: 'the figures to write: any of svg, pdf, png, or none'
        default: svg,pdf,png
      root:
        description: 'where figures are rooted: midpoint, or the taxa or group of an outgroup'
        default: none
      rotate:
        description: turn figures by so many degrees anticlockwise
        default: auto
      flip:
        description: draw the mirror image
        default: 'false'
      labels:
        description: how figures show the names
        default: auto
        enum:
        - auto
        - level
        - radial
        - all
        - groups
        - none
      font_size:
        description: the size of the names, in points
        default: auto
      width:
        description: the width of figures, in millimetres
        default: auto
      show_support:
        description: draw only the inner splits with at least this support
        default: 0
      long_edges:
        description: whether figures cut edges that are much longer than the rest
        default: full
        enum:
        - full
        - shorten
      batch_size:
        description: replicates in one job; auto goes by the size of the data alone
        default: auto
      compare:
        description: the comparison that the data set belongs to, or none
        default: all
