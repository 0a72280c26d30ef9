<syslog>
  <entries>
    <entry>
      <month>Mar</month>
      <day>5</day>
      <time>06:12:45</time>
      <hostname>pier</hostname>
      <app_name>tided</app_name>
      <procid>812</procid>
      <message>gauge 2 reads 4.25 m</message>
    </entry>
    <entry>
      <month>Mar</month>
      <day>5</day>
      <time>06:12:46</time>
      <hostname>pier</hostname>
      <message>last message repeated 2 times</message>
    </entry>
    <entry>
      <timestamp>2024-03-05T06:13:02.250+01:00</timestamp>
      <hostname>pier</hostname>
      <app_name>kernel</app_name>
      <message>eth0: link is down
retrying in 5 s</message>
    </entry>
    <entry>
      <timestamp>2024-03-05T06:13:30Z</timestamp>
      <msgid>OPEN</msgid>
      <data name="state@32473">
        <value name="side">east</value>
        <value name="note">the "old" gate</value>
      </data>
      <data name="origin">
        <value name="ip">192.0.2.7</value>
      </data>
      <hostname>lock.example.org</hostname>
      <app_name>gate</app_name>
      <facility>20</facility>
      <severity>5</severity>
      <message>opening</message>
    </entry>
  </entries>
</syslog>
