<control>
  <stanzas>
    <stanza>
      <value name="Source">tidetable</value>
      <value name="Section">science</value>
      <value name="Build-Depends">debhelper-compat (= 13),
              tzdata</value>
      <value name="Homepage">https://example.org/tidetable</value>
    </stanza>
    <stanza>
      <value name="Package">tidetable</value>
      <value name="Architecture">any</value>
      <value name="Description">predicts tides from harmonic constants
It prints high and low water for a port.
.
  # tidetable --port example</value>
    </stanza>
  </stanzas>
</control>
