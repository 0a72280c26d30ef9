<arff>
  <attributes>
    <attribute>
      <name>site</name>
      <type>string</type>
    </attribute>
    <attribute>
      <name>water level</name>
      <type>numeric</type>
    </attribute>
    <attribute>
      <name>day</name>
      <type>date</type>
      <format>yyyy-MM-dd</format>
    </attribute>
    <attribute>
      <name>state</name>
      <label>ebb</label>
      <label>flood</label>
      <label>slack water</label>
    </attribute>
  </attributes>
  <rows>
    <row>
      <value name="site">North pier</value>
      <value name="water level">4.25</value>
      <value name="day">2024-03-05</value>
      <value name="state">ebb</value>
    </row>
    <row>
      <value name="site">Lock</value>
      <value name="water level"/>
      <value name="day">2024-03-06</value>
      <value name="state">slack water</value>
    </row>
  </rows>
</arff>
