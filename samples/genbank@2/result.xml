<genbank>
  <entries>
    <entry>
      <name>EXAMPLE01</name>
      <length>72</length>
      <unit>bp</unit>
      <molecule>DNA</molecule>
      <topology>linear</topology>
      <division>SYN</division>
      <date>2024-03-05</date>
      <definition>Synthetic construct with one short open reading frame, invented as an example.</definition>
      <accession>EXAMPLE01</accession>
      <source>synthetic construct</source>
      <organism>synthetic construct</organism>
      <taxonomy>other sequences; artificial sequences.</taxonomy>
      <references>
      </references>
      <notes>
      </notes>
      <features>
        <feature>
          <key>source</key>
          <location>1..72</location>
          <start>1</start>
          <end>72</end>
          <strand>+</strand>
          <qualifiers>
            <qualifier name="mol_type">other DNA</qualifier>
          </qualifiers>
        </feature>
        <feature>
          <key>CDS</key>
          <location>join(1..30,31..72)</location>
          <start>1</start>
          <end>72</end>
          <strand>+</strand>
          <qualifiers>
            <qualifier name="codon_start">1</qualifier>
            <qualifier name="note">a "made-up" peptide, of no use in vivo and /or in vitro</qualifier>
            <qualifier name="pseudo">1</qualifier>
          </qualifiers>
        </feature>
      </features>
      <footers>
      </footers>
      <sequence>atggctaagcttgaccgttacggatccaagttcgaactggcattagccgataacgttcagggtcatctgtaa</sequence>
    </entry>
  </entries>
</genbank>
