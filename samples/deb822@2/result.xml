<control>
  <stanzas>
    <stanza>
      <field>
        <field name="Source">tidetable</field>
        <field name="Section">science</field>
        <field name="Build-Depends">debhelper-compat (= 13),
              tzdata</field>
        <field name="Homepage">https://example.org/tidetable</field>
      </field>
    </stanza>
    <stanza>
      <field>
        <field name="Package">tidetable</field>
        <field name="Architecture">any</field>
        <field name="Description">predicts tides from harmonic constants
It prints high and low water for a port.
.
  # tidetable --port example</field>
      </field>
    </stanza>
  </stanzas>
</control>
