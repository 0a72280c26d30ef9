<f>
  <vs>
    <v>
      <id>a</id>
      <info>
        <value name="DP">14</value>
        <value name="DB">1</value>
      </info>
    </v>
    <v>
      <id>b</id>
    </v>
    <v>
      <id>c</id>
      <info>
        <value name="AF">0.5</value>
        <value name="DP">2</value>
      </info>
    </v>
  </vs>
</f>
