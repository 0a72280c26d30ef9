<embl>
  <entries>
    <entry>
      <name>EX000001</name>
      <version>1</version>
      <topology>linear</topology>
      <molecule>other DNA</molecule>
      <class>STD</class>
      <division>SYN</division>
      <length>72</length>
      <unit>BP</unit>
      <accession>EX000001;</accession>
      <description>Synthetic construct with one short open reading frame, invented as an example.</description>
      <organism>synthetic construct</organism>
      <taxonomy>other sequences; artificial sequences.</taxonomy>
      <other>
        <code>DT</code>
        <text>05-MAR-2024 (Rel. 1, Created)</text>
      </other>
      <references>
        <reference>
          <number>1</number>
          <lines>
            <line>
              <code>RL</code>
              <text>Unpublished.</text>
            </line>
          </lines>
        </reference>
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
            <qualifier name="translation">MAKLDRYGSKFELALADNVQGHL</qualifier>
          </qualifiers>
        </feature>
      </features>
      <footers>
      </footers>
      <sequence>atggctaagcttgaccgttacggatccaagttcgaactggcattagccgataacgttcagggtcatctgtaa</sequence>
    </entry>
  </entries>
</embl>
