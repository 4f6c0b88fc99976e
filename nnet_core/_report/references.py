"""The works that a methods paragraph may cite, under the words that cite them."""

REFERENCES = {
    "Allman et al. 2019": "Allman ES, Baños H, Rhodes JA (2019). NANUQ: a method for inferring "
    "species networks from gene trees under the coalescent model. Algorithms for Molecular Biology "
    "14: 24.",
    "Bagci et al. 2021": "Bagci C, Bryant D, Cetinkaya B, Huson DH (2021). Microbial phylogenetic "
    "context using phylogenetic outlines. Genome Biology and Evolution 13: evab213.",
    "Benjamini and Hochberg 1995": "Benjamini Y, Hochberg Y (1995). Controlling the false "
    "discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal "
    "Statistical Society B 57: 289–300.",
    "Bhatia et al. 2013": "Bhatia G, Patterson N, Sankararaman S, Price AL (2013). Estimating and "
    "interpreting FST: the impact of rare variants. Genome Research 23: 1514–1521.",
    "Bruen et al. 2006": "Bruen TC, Philippe H, Bryant D (2006). A simple and robust statistical "
    "test for detecting the presence of recombination. Genetics 172: 2665–2681.",
    "Bryant and Moulton 2004": "Bryant D, Moulton V (2004). Neighbor-Net: an agglomerative method "
    "for the construction of phylogenetic networks. Molecular Biology and Evolution 21: 255–265.",
    "Bryant et al. 2007": "Bryant D, Moulton V, Spillner A (2007). Consistency of the Neighbor-Net "
    "algorithm. Algorithms for Molecular Biology 2: 8.",
    "Buneman 1974": "Buneman P (1974). A note on the metric properties of trees. Journal of "
    "Combinatorial Theory B 17: 48–50.",
    "Dice 1945": "Dice LR (1945). Measures of the amount of ecologic association between species. "
    "Ecology 26: 297–302.",
    "Dress and Huson 2004": "Dress AWM, Huson DH (2004). Constructing splits graphs. IEEE/ACM "
    "Transactions on Computational Biology and Bioinformatics 1: 109–115.",
    "Felsenstein 1981": "Felsenstein J (1981). Evolutionary trees from DNA sequences: a maximum "
    "likelihood approach. Journal of Molecular Evolution 17: 368–376.",
    "Felsenstein 1985": "Felsenstein J (1985). Confidence limits on phylogenies: an approach using "
    "the bootstrap. Evolution 39: 783–791.",
    "Felsenstein and Churchill 1996": "Felsenstein J, Churchill GA (1996). A hidden Markov model "
    "approach to variation among sites in rate of evolution. Molecular Biology and Evolution 13: "
    "93–104.",
    "Gascuel 1997": "Gascuel O (1997). BIONJ: an improved version of the NJ algorithm based on a "
    "simple model of sequence data. Molecular Biology and Evolution 14: 685–695.",
    "Gray et al. 2010": "Gray RD, Bryant D, Greenhill SJ (2010). On the shape and fabric of human "
    "history. Philosophical Transactions of the Royal Society B 365: 3923–3933.",
    "Holland et al. 2002": "Holland BR, Huber KT, Dress A, Moulton V (2002). δ plots: a tool for "
    "analyzing phylogenetic distance data. Molecular Biology and Evolution 19: 2051–2059.",
    "Hudson et al. 1992": "Hudson RR, Slatkin M, Maddison WP (1992). Estimation of levels of gene "
    "flow from DNA sequence data. Genetics 132: 583–589.",
    "Huson and Cetinkaya 2023": "Huson DH, Cetinkaya B (2023). Visualizing incompatibilities in "
    "phylogenetic trees using consensus outlines. Frontiers in Bioinformatics, "
    "doi:10.3389/fbinf.2023.1155286.",
    "Jaccard 1912": "Jaccard P (1912). The distribution of the flora in the alpine zone. New "
    "Phytologist 11: 37–50.",
    "Jones et al. 1992": "Jones DT, Taylor WR, Thornton JM (1992). The rapid generation of "
    "mutation data matrices from protein sequences. Computer Applications in the Biosciences 8: "
    "275–282.",
    "Jukes and Cantor 1969": "Jukes TH, Cantor CR (1969). Evolution of protein molecules. In Munro "
    "HN (ed.), Mammalian Protein Metabolism, 21–132. Academic Press, New York.",
    "Kimura 1980": "Kimura M (1980). A simple method for estimating evolutionary rates of base "
    "substitutions through comparative studies of nucleotide sequences. Journal of Molecular "
    "Evolution 16: 111–120.",
    "Lake 1994": "Lake JA (1994). Reconstructing evolutionary trees from DNA and protein "
    "sequences: paralinear distances. Proceedings of the National Academy of Sciences USA 91: "
    "1455–1459.",
    "Le and Gascuel 2008": "Le SQ, Gascuel O (2008). An improved general amino acid replacement "
    "matrix. Molecular Biology and Evolution 25: 1307–1320.",
    "Levy and Pachter 2011": "Levy D, Pachter L (2011). The neighbor-net algorithm. Advances in "
    "Applied Mathematics 47: 240–258.",
    "Liu and Yu 2011": "Liu L, Yu L (2011). Estimating species trees from unrooted gene trees. "
    "Systematic Biology 60: 661–667.",
    "Lockhart et al. 1994": "Lockhart PJ, Steel MA, Hendy MD, Penny D (1994). Recovering "
    "evolutionary trees under a more realistic model of sequence evolution. Molecular Biology and "
    "Evolution 11: 605–612.",
    "Mölder et al. 2021": "Mölder F, Jablonski KP, Letcher B, et al. (2021). Sustainable data "
    "analysis with Snakemake. F1000Research 10: 33.",
    "Nei 1972": "Nei M (1972). Genetic distance between populations. American Naturalist 106: "
    "283–292.",
    "Patterson et al. 2012": "Patterson N, Moorjani P, Luo Y, et al. (2012). Ancient admixture in "
    "human history. Genetics 192: 1065–1093.",
    "Reich et al. 2009": "Reich D, Thangaraj K, Patterson N, Price AL, Singh L (2009). "
    "Reconstructing Indian population history. Nature 461: 489–494.",
    "Saitou and Nei 1987": "Saitou N, Nei M (1987). The neighbor-joining method: a new method for "
    "reconstructing phylogenetic trees. Molecular Biology and Evolution 4: 406–425.",
    "Tamura and Nei 1993": "Tamura K, Nei M (1993). Estimation of the number of nucleotide "
    "substitutions in the control region of mitochondrial DNA in humans and chimpanzees. Molecular "
    "Biology and Evolution 10: 512–526.",
    "Whelan and Goldman 2001": "Whelan S, Goldman N (2001). A general empirical model of protein "
    "evolution derived from multiple protein families using a maximum-likelihood approach. "
    "Molecular Biology and Evolution 18: 691–699.",
}


def cited_in(text: str) -> list[str]:
    """The keys of the works that a text cites."""
    return [words for words in REFERENCES if words in text]
