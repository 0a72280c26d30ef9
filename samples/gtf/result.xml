<gtf>
  <features>
    <feature>
      <seqname>chr2</seqname>
      <source>example</source>
      <feature>gene</feature>
      <start>1200</start>
      <end>2400</end>
      <strand>-</strand>
      <attributes>
        <value name="gene_id">g1</value>
        <value name="gene_name">tide; long form</value>
      </attributes>
    </feature>
    <feature>
      <seqname>chr2</seqname>
      <source>example</source>
      <feature>CDS</feature>
      <start>1300</start>
      <end>1410</end>
      <score>7.5</score>
      <strand>-</strand>
      <frame>2</frame>
      <attributes>
        <value name="gene_id">g1</value>
        <value name="transcript_id">t1</value>
        <value name="exon_number">1</value>
        <value name="tag">basic</value>
        <value name="tag_2">CCDS</value>
      </attributes>
    </feature>
  </features>
</gtf>
