<rinex>
  <about>
    <about>
      <version>3.04</version>
      <file_type>OBSERVATION DATA</file_type>
      <systems>M</systems>
    </about>
  </about>
  <headers>
    <header>
      <value>PIER</value>
      <label>MARKER NAME</label>
    </header>
    <header>
      <value>C1C L1C S1C</value>
      <label>OBS TYPES G</label>
    </header>
    <header>
      <value>C1X L1X</value>
      <label>OBS TYPES E</label>
    </header>
  </headers>
  <epochs>
    <epoch>
      <time>2024-03-05T06:00:00.0000000</time>
      <flag>0</flag>
      <observations>
        <observation>
          <obs name="C1C">
            <value>21500400.125</value>
            <ssi>7</ssi>
          </obs>
          <obs name="L1C">
            <value>112985210.500</value>
            <lli>1</lli>
            <ssi>7</ssi>
          </obs>
          <obs name="S1C">
            <value>45.250</value>
          </obs>
          <satellite>G07</satellite>
        </observation>
        <observation>
          <obs name="C1X">
            <value>24800120.750</value>
            <ssi>6</ssi>
          </obs>
          <obs name="L1X">
          </obs>
          <satellite>E11</satellite>
        </observation>
      </observations>
    </epoch>
    <epoch>
      <time>2024-03-05T06:00:30.0000000</time>
      <flag>0</flag>
      <observations>
        <observation>
          <obs name="C1C">
            <value>21500912.500</value>
            <ssi>7</ssi>
          </obs>
          <obs name="L1C">
          </obs>
          <obs name="S1C">
            <value>44.500</value>
          </obs>
          <satellite>G07</satellite>
        </observation>
      </observations>
    </epoch>
  </epochs>
</rinex>
