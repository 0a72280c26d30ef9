<nastran>
  <control>
    <control>SOL 101</control>
    <control>CEND</control>
    <control>TITLE = A panel, held at one edge</control>
  </control>
  <cards>
    <card>
      <section>BULK</section>
    </card>
    <card>
      <grids>
        <grid>
          <id>1</id>
          <x>0</x>
          <y>0</y>
          <z>0</z>
          <ps>123456</ps>
        </grid>
      </grids>
    </card>
    <card>
      <grids>
        <grid>
          <id>2</id>
          <x>0.4</x>
          <y>0</y>
          <z>-1.5E-13</z>
        </grid>
      </grids>
    </card>
    <card>
      <grids>
        <grid>
          <id>3</id>
          <x>0.4</x>
          <y>0.25</y>
          <z>0</z>
        </grid>
      </grids>
    </card>
    <card>
      <grids>
        <grid>
          <id>4</id>
          <x>0</x>
          <y>0.25</y>
          <z>0.0</z>
        </grid>
      </grids>
    </card>
    <card>
      <elements>
        <element>
          <type>CQUAD4</type>
          <eid>10</eid>
          <pid>1</pid>
          <g>
            <corner name="1">1</corner>
            <corner name="2">2</corner>
            <corner name="3">3</corner>
            <corner name="4">4</corner>
          </g>
        </element>
      </elements>
      <name>CQUAD4</name>
      <field>
        <value name="8">30</value>
      </field>
    </card>
    <card>
      <name>PSHELL</name>
      <field>
        <value name="2">1</value>
        <value name="3">7</value>
        <value name="4">2.5E-3</value>
        <value name="5">7</value>
      </field>
    </card>
    <card>
      <name>MAT1</name>
      <field>
        <value name="2">7</value>
        <value name="3">7.1E+10</value>
        <value name="5">0.33</value>
        <value name="6">2810</value>
        <value name="10">4.5E+8</value>
      </field>
    </card>
  </cards>
</nastran>
