<f>
  <rows>
    <row>
      <value name="day">1</value>
      <value name="rain">0.5</value>
      <value name="note">wet</value>
    </row>
    <row>
      <value name="day">2</value>
      <value name="rain">.5</value>
      <value name="note"/>
    </row>
  </rows>
</f>
