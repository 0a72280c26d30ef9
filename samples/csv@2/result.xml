<table>
  <rows>
    <row>
      <value name="site">North pier</value>
      <value name="date">2024-03-05</value>
      <value name="depth_m">4.25</value>
      <value name="remark">calm</value>
    </row>
    <row>
      <value name="site">Lock 2, east</value>
      <value name="date">2024-03-06</value>
      <value name="depth_m">3.80</value>
      <value name="remark">gauge reads "low"</value>
    </row>
    <row>
      <value name="site">Écluse</value>
      <value name="date">2024-03-07</value>
      <value name="depth_m"/>
      <value name="remark">ice on the staff
read from the bank</value>
    </row>
  </rows>
  <title>
  </title>
</table>
