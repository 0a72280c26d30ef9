<fasta>
  <entries>
    <entry>
      <id>contig_1</id>
      <description>invented sequence, length 72</description>
      <sequence>ATGGCTAAGCTTGACCGTTACGGATCCAAGTTCGAACTGGCATTAGCCGATAACGTTCAGGGTCATCTGTAA</sequence>
    </entry>
    <entry>
      <id>peptide_1</id>
      <description></description>
      <sequence>MAKLDRYGSKFELALADNVQGHL</sequence>
    </entry>
  </entries>
</fasta>
