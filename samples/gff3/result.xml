<gff3>
  <directives>
    <directive>
      <name>gff-version</name>
      <value>3</value>
    </directive>
    <directive>
      <name>sequence-region</name>
      <value>contig_1 1 24</value>
    </directive>
  </directives>
  <features>
    <feature>
      <seqid>contig_1</seqid>
      <source>example</source>
      <type>gene</type>
      <start>1</start>
      <end>24</end>
      <strand>+</strand>
      <attributes>
        <value name="ID">gene1</value>
        <value name="Name">tide locus</value>
      </attributes>
    </feature>
    <feature>
      <seqid>contig_1</seqid>
      <source>example</source>
      <type>CDS</type>
      <start>4</start>
      <end>21</end>
      <score>0.92</score>
      <strand>+</strand>
      <phase>0</phase>
      <attributes>
        <value name="ID">cds1</value>
        <value name="Parent">gene1</value>
      </attributes>
    </feature>
  </features>
  <entries>
    <entry>
      <id>contig_1</id>
      <description></description>
      <sequence>CCGATGGCTAAGCTTGACTAAGGT</sequence>
    </entry>
  </entries>
</gff3>
