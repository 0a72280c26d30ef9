<f>
  <entries>
    <entry name="a">
      <key>a</key>
      <n>1</n>
    </entry>
    <entry name="b">
      <key>b</key>
      <n>2</n>
    </entry>
    <entry name="a_2">
      <key>a</key>
      <n>3</n>
    </entry>
  </entries>
</f>
