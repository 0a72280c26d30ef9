<xvg>
  <sets>
    <set>
      <rows>
        <row>
          <value name="Time (ps)">0.000000</value>
          <value name="Potential">-4120.512</value>
          <value name="Kinetic En.">812.250</value>
        </row>
        <row>
          <value name="Time (ps)">2.000000</value>
          <value name="Potential">-4131.078</value>
          <value name="Kinetic En.">820.914</value>
        </row>
      </rows>
    </set>
  </sets>
  <title>Energies</title>
  <ylabel>(kJ/mol)</ylabel>
</xvg>
