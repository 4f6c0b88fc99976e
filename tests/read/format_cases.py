"""Small files of genotypes, profiles, words and sequences that version 0.1 read wrongly."""

FORMAT_CASES = {
    "plink.ped": "ash ash 0 0 0 -9 A A C C 0 0\nbirch birch 0 0 0 -9 A A C C G G\n"
    "cedar cedar 0 0 0 -9 G G T T 0 0\nelm elm 0 0 0 -9 A G T T T T\n",
    "plink_family.ped": "north ash 0 0 0 -9 A A C C\nnorth birch 0 0 0 -9 A A C T\n"
    "south cedar 0 0 0 -9 G G T T\nsouth elm 0 0 0 -9 A G T T\n",
    "plink.raw": "FID IID PAT MAT SEX PHENOTYPE s1_A s2_C s3_G\nash ash 0 0 1 -9 0 0 2\n"
    "birch birch 0 0 2 -9 0 0 2\ncedar cedar 0 0 1 -9 2 2 0\nelm elm 0 0 2 -9 1 2 0\n",
    "plink.traw": "CHR\tSNP\t(C)M\tPOS\tCOUNTED\tALT\tash\tbirch\tcedar\telm\n"
    "1\ts1\t0\t10\tA\tG\t0\t0\t2\t1\n1\ts2\t0\t20\tC\tT\t0\t0\t2\t2\n"
    "1\ts3\t0\t30\tG\tT\t2\t2\t0\t0\n1\ts4\t0\t40\tG\tT\t2\t2\t0\t0\n",
    "one_row.str": "ash\t1\t1\t3\t2\t2\t-9\t-9\nbirch\t2\t3\t1\t2\t2\t4\t4\n"
    "cedar\t1\t3\t3\t4\t4\t-9\t-9\nelm\t2\t3\t3\t4\t4\t1\t1\n",
    "two_rows.str": "ash\t1\t1\t2\nash\t1\t3\t2\nbirch\t1\t1\t2\nbirch\t1\t1\t2\n"
    "cedar\t2\t3\t4\ncedar\t2\t3\t4\nelm\t2\t3\t4\nelm\t2\t3\t-9\n",
    "genepop.gen": "Trees\nlocA\nlocB\nPop\nash , 0102 0101\nbirch , 0102 0000\nPop\n"
    "cedar , 0303 0202\nelm , 0304 0202\n",
    "genalex.csv": "2,4,1,4,,\nMy trees,,,North,,\nInd,Pop,locA,,locB,\nash,1,120,122,200,200\n"
    "birch,1,120,122,0,0\ncedar,1,124,124,204,204\nelm,1,124,126,204,204\n",
    "chewbbaca.tsv": "FILE\tl1\tl2\tl3\tl4\nash\tINF-2\t1\tLNF\t1\nbirch\t2\t1\tPLOT3\t1\n"
    "cedar\t1\tINF-3\tLNF\t2\nelm\t1\t3\t4\tNIPH\n",
    "cgmlst_zero.tsv": "FILE\tl1\tl2\tl3\tl4\nash\t0\t1\t3\t1\nbirch\t2\t1\t3\t1\n"
    "cedar\t0\t3\t4\t2\nelm\t1\t3\t4\t-1\n",
    "pubmlst.tsv": "ST\tadk\tatp\tdxr\tmlst_clade\n1\t1\t1\t3\t1\n2\t1\t1\t4\t1\n"
    "3\t5\t2\t3\t2\n4\t5\t2\t4\t2\n",
    "cldf_values.csv": "ID,Language_ID,Parameter_ID,Value\n1,ashish,p1,a\n2,ashish,p2,b\n"
    "3,birchic,p1,a\n4,birchic,p2,c\n5,cedaran,p1,d\n6,cedaran,p2,c\n",
    "wordlist.tsv": "ID\tDOCULECT\tCONCEPT\tIPA\tCOGID\n1\tAshish\thand\tma\t1\n"
    "2\tBirchic\thand\tman\t1\n3\tCedaran\thand\tku\t2\n4\tAshish\teye\tol\t3\n"
    "5\tBirchic\teye\tti\t4\n6\tCedaran\teye\ttip\t4\n",
    "blocks.xmfa": "#FormatVersion Mauve1\n> 1:1-4 + ash.fa\nACGT\n> 2:1-4 + birch.fa\nACGA\n"
    "> 3:1-4 + cedar.fa\nTCGA\n=\n> 1:5-7 + ash.fa\nAAC\n> 2:5-7 + birch.fa\nAAC\n"
    "> 3:5-7 + cedar.fa\nATC\n=\n",
    "pyrad.loci": ">ash    ACGT\n>birch  ACGA\n>cedar  TCGA\n//      -  -|1\n>ash    AAC\n"
    ">birch  AAC\n>cedar  ATC\n//       - |2\n",
    "stacks.phylip": "4 8\nash       ACGTACGT\nbirch     ACGTACGA\ncedar     ACATACGA\n"
    "elm       ACATTCGT\n# Stacks v2.41;  Phylip interleaved; July 19, 2022\n",
    "same_strict_names.phy": " 3 8\nOak_forestACGT\nOak_forestACGA\ncedar     TCGA\n\n"
    "          ACGT\n          ACGT\n          ACGA\n",
    "comment_in_name.nex": "#NEXUS\n"
    "begin data; dimensions ntax=3 nchar=4; format datatype=dna;\nmatrix\nash ACGT\n"
    "bir[x]ch ACGA\ncedar TCGA\n;\nend;\n",
    "dots.nex": "#NEXUS\nbegin data; dimensions ntax=4 nchar=8; format datatype=dna gap=-;\n"
    "matrix\nash ACGTACGT\nbirch a......A\ncedar ..A....A\nelm ..A.T...\n;\nend;\n",
    "exset_first_of_two.nex": "#NEXUS\nBEGIN TAXA; DIMENSIONS NTAX=4; TAXLABELS a b c d; END;\n"
    'BEGIN CHARACTERS; TITLE one; DIMENSIONS NCHAR=4; FORMAT SYMBOLS="01"; MATRIX\na 0101\n'
    "b 0110\nc 1100\nd 1011\n; END;\n"
    'BEGIN CHARACTERS; TITLE two; DIMENSIONS NCHAR=4; FORMAT SYMBOLS="01"; MATRIX\na 0101\n'
    "b 0110\nc 1100\nd 1011\n; END;\n"
    "BEGIN ASSUMPTIONS; EXSET * UNTITLED (CHARACTERS = one) = 1-2; END;\n",
    "exset_label.nex": "#NEXUS\nbegin data; dimensions ntax=3 nchar=4; format datatype=dna;\n"
    "charlabels one two three four;\nmatrix\nash ACGT\nbirch ACGA\ncedar TCGA\n;\nend;\n"
    "begin assumptions; exset * a = one - two; end;\n",
    "exset_second_matrix.nex": "#NEXUS\n"
    "BEGIN TAXA; DIMENSIONS NTAX=4; TAXLABELS a b c d; END;\n"
    'BEGIN CHARACTERS; TITLE one; DIMENSIONS NCHAR=4; FORMAT SYMBOLS="01"; MATRIX\na 0101\n'
    "b 0110\nc 1100\nd 1011\n; END;\n"
    'BEGIN CHARACTERS; TITLE two; DIMENSIONS NCHAR=4; FORMAT SYMBOLS="01"; ELIMINATE 1-2; MATRIX\n'
    "a 0101\nb 0110\nc 1100\nd 1011\n; END;\n",
    "gap.nex": "#NEXUS\n"
    "begin data; dimensions ntax=4 nchar=10; format datatype"
    "=dna gap=-; options gapmode=newstate; matrix\n"
    "ash ACGTACGTAC\nbay ACG----TAC\ncob TCG----TAA\ndun TCGTACGTAA\n;end;\n",
    "ntax_subset.nex": "#NEXUS\nBEGIN TAXA; DIMENSIONS NTAX=5; TAXLABELS a b c d e; END;\n"
    "BEGIN CHARACTERS; DIMENSIONS NCHAR=4; FORMAT DATATYPE=DNA; MATRIX\na ACGT\nb ACGA\nc ACTT\n"
    "d AGGT\n; END;\n",
    "snapp.nex": "#NEXUS\nBEGIN DATA;\nDIMENSIONS NTAX=4 NCHAR=4;\n"
    "FORMAT DATATYPE=SNP MISSING=? GAP=-;\nMATRIX\nash 0000\nbirch 1111\ncedar 2222\nelm 0022\n"
    ";\nEND;\n",
    "space_in_name.nex": "#NEXUS\n"
    "begin data; dimensions ntax=4 nchar=6; format datatype=dna; matrix\nK1 ACGTAC\nK 2 ACGTAA\n"
    "K3 TCGTGA\nK4 TCCTGC\n;end;\n",
    "teiphy_frequency.nex": "#NEXUS\nBegin DATA;\nDimensions ntax=3 nchar=2;\n"
    'Format DataType=Standard Missing=? StatesFormat=Frequency Symbols="0 1";\nMatrix\n'
    "Wa (0:1.0000 1:0.0000) (0:1.0000 1:0.0000)\nWb (0:1.0000 1:0.0000) (0:0.0000 1:1.0000)\n"
    "Wc (0:0.0000 1:1.0000) (0:0.0000 1:1.0000)\n;\nEnd;\n",
    "underscore_blocks.nex": "#NEXUS\n"
    "begin data; dimensions ntax=3 nchar=4; format datatype=dna interleave=yes;\nmatrix\nash AC\n"
    "'red birch' AC\ncedar TC\n\nash GT\nred_birch GA\ncedar GA\n;\nend;\n",
    "wtset_taxset.nex": "#NEXUS\n"
    "BEGIN DATA; DIMENSIONS NTAX=4 NCHAR=4; FORMAT DATATYPE=DNA; MATRIX\na ACGT\nb ACGA\nc ACTT\n"
    "d AGGT\n; END;\nBEGIN ASSUMPTIONS; WTSET * w = 0: 4, 10: 1-3; END;\n",
}
