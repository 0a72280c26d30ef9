<ply>
  <header>
    <declaration>
      <version>1.0</version>
    </declaration>
    <declaration>
      <comment>A roof panel</comment>
    </declaration>
    <declaration>
      <name>vertex</name>
      <n>4</n>
    </declaration>
    <declaration>
      <type>float</type>
      <property>x</property>
    </declaration>
    <declaration>
      <type>float</type>
      <property>y</property>
    </declaration>
    <declaration>
      <type>float</type>
      <property>z</property>
    </declaration>
    <declaration>
      <name>face</name>
      <n>1</n>
    </declaration>
    <declaration>
      <counter>uchar</counter>
      <type>int</type>
      <property>vertex_indices</property>
    </declaration>
  </header>
  <elements>
    <element>
      <vertices>
        <vertex>
          <value name="x">0</value>
          <value name="y">0</value>
          <value name="z">2.4</value>
        </vertex>
        <vertex>
          <value name="x">3.5</value>
          <value name="y">0</value>
          <value name="z">2.4</value>
        </vertex>
        <vertex>
          <value name="x">3.5</value>
          <value name="y">2</value>
          <value name="z">3.1</value>
        </vertex>
        <vertex>
          <value name="x">0</value>
          <value name="y">2</value>
          <value name="z">3.1</value>
        </vertex>
      </vertices>
    </element>
    <element>
      <faces>
        <face>
          <vertex_indices>0</vertex_indices>
          <vertex_indices>1</vertex_indices>
          <vertex_indices>2</vertex_indices>
          <vertex_indices>3</vertex_indices>
        </face>
      </faces>
    </element>
  </elements>
</ply>
