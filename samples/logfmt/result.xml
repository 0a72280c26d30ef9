<logfmt>
  <entries>
    <entry>
      <value name="time">2024-03-05T06:12:45Z</value>
      <value name="level">info</value>
      <value name="msg">gauge read</value>
      <value name="gauge">2</value>
      <value name="depth">4.25</value>
    </entry>
    <entry>
      <value name="time">2024-03-05T06:13:02Z</value>
      <value name="level">warn</value>
      <value name="msg">reads "low"</value>
      <value name="gauge">3</value>
      <value name="depth"/>
      <value name="url">/find?q=tide</value>
      <value name="retry">1</value>
    </entry>
  </entries>
</logfmt>
