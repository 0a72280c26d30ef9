<mgf>
  <spectra>
    <spectrum>
      <title>Scan 101</title>
      <pepmass>421.758</pepmass>
      <peaks>
        <peak>
          <mz>147.113</mz>
          <intensity>820.5</intensity>
          <annotation></annotation>
        </peak>
        <peak>
          <mz>276.155</mz>
          <intensity>1310</intensity>
          <charge>1</charge>
          <annotation></annotation>
        </peak>
      </peaks>
      <pepmass_intensity>15200</pepmass_intensity>
      <charge>2</charge>
      <parameters>
        <parameter name="RTINSECONDS">612.4</parameter>
      </parameters>
    </spectrum>
    <spectrum>
      <title>Scan 102</title>
      <pepmass>530.291</pepmass>
      <peaks>
        <peak>
          <mz>175.119</mz>
          <intensity>96</intensity>
          <annotation></annotation>
        </peak>
      </peaks>
      <charges>2+ and 3+</charges>
      <parameters>
      </parameters>
    </spectrum>
  </spectra>
  <defaults>
    <default name="COM">Tryptic digest</default>
    <default name="CHARGE">2+</default>
  </defaults>
</mgf>
