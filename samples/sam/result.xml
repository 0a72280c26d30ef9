<sam>
  <headers>
    <header>
      <kind>HD</kind>
      <tag name="VN">1.6</tag>
      <tag name="SO">coordinate</tag>
    </header>
    <header>
      <kind>SQ</kind>
      <tag name="SN">contig_1</tag>
      <tag name="LN">72</tag>
    </header>
    <header>
      <kind>CO</kind>
      <comment>Invented reads.</comment>
    </header>
  </headers>
  <alignments>
    <alignment>
      <qname>read1</qname>
      <flag>0</flag>
      <rname>contig_1</rname>
      <pos>4</pos>
      <mapq>60</mapq>
      <cigar>5M1I4M</cigar>
      <pnext>0</pnext>
      <tlen>0</tlen>
      <seq>GCTAAAGCTT</seq>
      <qual>IIIHHGGFF@</qual>
      <tag name="NM">1</tag>
      <tag name="RG">lane one</tag>
    </alignment>
    <alignment>
      <qname>read2</qname>
      <flag>4</flag>
      <pos>0</pos>
      <mapq>0</mapq>
      <pnext>0</pnext>
      <tlen>0</tlen>
      <seq>TTGCA</seq>
    </alignment>
  </alignments>
</sam>
