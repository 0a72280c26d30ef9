<las>
  <sections>
    <section>
      <entries>
        <entry>
          <part>Version information</part>
          <mnemonic>VERS</mnemonic>
          <unit></unit>
          <value>2.0</value>
          <description>CWLS log ASCII standard</description>
        </entry>
        <entry>
          <part>Version information</part>
          <mnemonic>WRAP</mnemonic>
          <unit></unit>
          <value>NO</value>
          <description>One line for each depth</description>
        </entry>
      </entries>
    </section>
    <section>
      <entries>
        <entry>
          <part>Well information</part>
          <mnemonic>STRT</mnemonic>
          <unit>M</unit>
          <value>812.00</value>
          <description>First depth</description>
        </entry>
        <entry>
          <part>Well information</part>
          <mnemonic>STOP</mnemonic>
          <unit>M</unit>
          <value>812.50</value>
          <description>Last depth</description>
        </entry>
        <entry>
          <part>Well information</part>
          <mnemonic>STEP</mnemonic>
          <unit>M</unit>
          <value>0.25</value>
          <description>Step</description>
        </entry>
        <entry>
          <part>Well information</part>
          <mnemonic>NULL</mnemonic>
          <unit></unit>
          <value>-999.25</value>
          <description>Null value</description>
        </entry>
        <entry>
          <part>Well information</part>
          <mnemonic>WELL</mnemonic>
          <unit></unit>
          <value>Example 7-B</value>
          <description>Well</description>
        </entry>
        <entry>
          <part>Well information</part>
          <mnemonic>TIME</mnemonic>
          <unit></unit>
          <value>14:20</value>
          <description>Logging began</description>
        </entry>
      </entries>
    </section>
    <section>
      <curves>
        <curve>
          <name>DEPT</name>
          <unit>M</unit>
          <description>Depth</description>
        </curve>
        <curve>
          <name>GR</name>
          <unit>GAPI</unit>
          <description>Gamma ray</description>
        </curve>
        <curve>
          <name>RHOB</name>
          <unit>K/M3</unit>
          <description>Bulk density</description>
        </curve>
      </curves>
    </section>
    <section>
      <notes>
        <note>
          <text>Invented values.</text>
        </note>
      </notes>
    </section>
    <section>
      <rows>
        <row>
          <value name="DEPT">812.00</value>
          <value name="GR">64.20</value>
          <value name="RHOB">2412.5</value>
        </row>
        <row>
          <value name="DEPT">812.25</value>
          <value name="GR">71.85</value>
          <value name="RHOB"/>
        </row>
        <row>
          <value name="DEPT">812.50</value>
          <value name="GR">88.10</value>
          <value name="RHOB">2466.0</value>
        </row>
      </rows>
    </section>
  </sections>
</las>
