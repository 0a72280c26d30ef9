<vcf>
  <metadata>
    <meta>
      <key>fileformat</key>
      <value>VCFv4.3</value>
    </meta>
    <meta>
      <key>INFO</key>
      <field name="ID">DP</field>
      <field name="Number">1</field>
      <field name="Type">Integer</field>
      <field name="Description">Total depth</field>
    </meta>
    <meta>
      <key>FORMAT</key>
      <field name="ID">GT</field>
      <field name="Number">1</field>
      <field name="Type">String</field>
      <field name="Description">Genotype</field>
    </meta>
  </metadata>
  <variants>
    <variant>
      <chrom>chr2</chrom>
      <pos>10482</pos>
      <ref>G</ref>
      <alt>
        <value>A</value>
      </alt>
      <qual>48.5</qual>
      <filter>PASS</filter>
      <info>
        <value name="DP">31</value>
        <value name="DB">1</value>
      </info>
      <genotype name="plant_a">
        <value name="GT">0/1</value>
        <value name="DP">17</value>
      </genotype>
      <genotype name="plant_b">
        <value name="GT">1/1</value>
        <value name="DP">14</value>
      </genotype>
    </variant>
    <variant>
      <chrom>chr2</chrom>
      <pos>20917</pos>
      <id>var7</id>
      <ref>CT</ref>
      <alt>
        <value>C</value>
        <value>CTT</value>
      </alt>
      <genotype name="plant_a">
        <value name="GT">1|2</value>
      </genotype>
      <genotype name="plant_b">
        <value name="GT">./.</value>
      </genotype>
    </variant>
  </variants>
</vcf>
