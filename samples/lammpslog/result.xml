<log>
  <runs>
    <run>
      <rows>
        <row>
          <value name="Step">0</value>
          <value name="Temp">3</value>
          <value name="E_pair">-6.7712</value>
          <value name="Press">-3.7025</value>
        </row>
        <row>
          <value name="Step">50</value>
          <value name="Temp">1.6812</value>
          <value name="E_pair">-4.8021</value>
          <value name="Press">5.5614</value>
        </row>
        <row>
          <value name="Step">100</value>
          <value name="Temp">1.6655</value>
          <value name="E_pair">-4.7803</value>
          <value name="Press">5.7218</value>
        </row>
      </rows>
      <seconds>0.21</seconds>
      <procs>1</procs>
      <steps>100</steps>
      <atoms>500</atoms>
    </run>
  </runs>
  <version>2 Aug 2023</version>
</log>
