"""Small files that version 0.1 read wrongly."""

_VCF = "##fileformat=VCFv4.3\n#CHROM|POS|ID|REF|ALT|QUAL|FILTER|INFO|FORMAT|a|b\n"
# A | stands for a tab.
_TEXTS = {
    "plink.mdist": "0|0.1|0.4|0.4\n0.1|0|0.4|0.4\n0.4|0.4|0|0.2\n0.4|0.4|0.2|0\n",
    "plink.mdist.id": "ash|ash\nbirch|birch\ncedar|cedar\nelm|elm\n",
    "ssr.csv": "sample,L1a,L1b,L2a,L2b\nash,150,154,201,201\nbay,154,150,201,201\n"
    "cob,158,158,205,201\ndun,158,150,205,205\n",
    "genes.Rtab": "Gene|ash|birch|cedar|elm\ngA|1|1|1|1\ngB|1|1|0|0\ngC|0|0|1|1\ngD|1|0|0|0\n"
    "gE|0|0|0|1\n",
    "collation.csv": "Wa,Wb,Wc,Wd\nin,in,on,on\nthe,the,a,the\nold,#LACUNA#,new,new\n"
    "house,house,house,home\nnow,now,then,then\n",
    "note_column.csv": "sample,L1,L2,L3,L4,L5,L6,note\nash,0,1,2,0,1,1,checked\n"
    "birch,0,1,1,0,2,1,redo\ncedar,2,0,1,1,2,0,checked\nelm,2,0,0,1,0,0,new\n",
    "total_row.csv": "sample,L1,L2,L3,L4\nash,0,1,2,0\nbirch,0,1,1,0\ncedar,2,0,1,1\n"
    "elm,2,0,0,1\nTotal,4,2,4,2\n",
    "molten.tsv": "ash|ash|0\nash|birch|1\nash|cedar|5\nbirch|ash|1\nbirch|birch|0\n"
    "birch|cedar|4\ncedar|ash|5\ncedar|birch|4\ncedar|cedar|0\n",
    "mash_dist.tsv": "ash|ash|0|0|1000/1000\nbirch|ash|0.01|0|700/1000\ncedar|ash|0.05|0|200/1000\n"
    "ash|birch|0.01|0|700/1000\nbirch|birch|0|0|1000/1000\ncedar|birch|0.04|0|270/1000\n"
    "ash|cedar|0.05|0|200/1000\nbirch|cedar|0.04|0|270/1000\ncedar|cedar|0|0|1000/1000\n",
    "fastani.matrix": "4\nash\nbirch|99.9\ncedar|80.1|80.2\nelm|80.0|80.3|99.8\n",
    "fst_negative.csv": ",ash,birch,cedar,elm\nash,0,,,\nbirch,-0.002,0,,\ncedar,0.1,0.11,0,\n"
    "elm,0.12,0.1,0.03,0\n",
    "diagonal.phy": "4\nash  0.01 0.03 0.07 0.08\nbay  0.03 0.012 0.06 0.09\n"
    "cob  0.07 0.06 0.02 0.05\ndun  0.08 0.09 0.05 0.011\n",
    "twice.dist": "4 4\nash       |0|0.03|0.07|0.08\nbay       |0.03|0|0.06|0.09\n"
    "cob       |0.07|0.06|0|0.05\ndun       |0.08|0.09|0.05|0\n",
    "two_name_columns.dist": "ash|11|0|0.2|0.5|0.6\nbirch|12|0.2|0|0.5|0.6\n"
    "cedar|13|0.5|0.5|0|0.3\nelm|14|0.6|0.6|0.3|0\n",
    "gene_trees.tre": "((ash:1,birch:1):1,(cedar:1,elm:1):1);\n" * 4
    + "((ash:1,cedar:1):1,(birch:1,elm:1):1);\n",
    "f1.fa": ">coast1\nAAAACCCCAT\n>coast2\nAAAACCCCAC\n>hill1\nGGGGTTTTAT\n>hill2\nGGGGTTTTGT\n"
    ">cross\nRRRRYYYYAT\n",
    "snps.fa": ">ash\nGACTACA\n>bay\nAGCTACA\n>cob\nAATTACA\n>dun\nAACCACA\n>elm\nAACTCCA\n"
    ">fir\nAACTAAR\n",
    "star.vcf": _VCF + "1|1|.|ACG|A|.|.|.|GT|0/0|1/1\n1|2|.|C|T,*|.|.|.|GT|0/0|2/2\n"
    "1|3|.|G|A,*|.|.|.|GT|0/0|2/2\n1|9|.|A|T|.|.|.|GT|0/0|0/0\n",
    "gvcf_block.vcf": _VCF + "1|1|.|A|<NON_REF>|.|.|END=99|GT|0/0|0/0\n",
    "v45_refblock.vcf": _VCF + "1|1|.|A|<*>|.|.|.|GT:LEN|0/0:99|0/0:99\n",
    "dart.csv": "*,*,*,A1,A2\nCloneID,CallRate,Reproducibility,ash,birch\nc1,0.98,0.99,1,1\n",
    "snps.geno": "0012\n0122\n2200\n0902\n1100\n",
    "partitions.txt": "DNA, p1=1-4\nDNA, p2=5-8\nDNA, p3=9-12\n",
    "lfs_pointer.fasta": "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 123\n",
    "colours.tsv": "taxon|colour\nash|#ff0000\nbay|#00aa00\ncob|#0000ff\ndun|#aa00aa\n",
    "d.tsv": "taxon|ash|bay|cob|dun\nash|0|3|7|8\nbay|3|0|6|9\ncob|7|6|0|5\ndun|8|9|5|0\n",
}
CASES = {name: text.replace("|", "\t") for name, text in _TEXTS.items()}
