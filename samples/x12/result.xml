<x12>
  <interchanges>
    <interchange>
      <acknowledgments>
      </acknowledgments>
      <groups>
        <group>
          <transactions>
            <transaction>
              <set>850</set>
              <segments>
                <segment>
                  <tag>BEG</tag>
                  <element>
                    <value name="1">00</value>
                    <value name="2">SA</value>
                    <value name="3">PO-2291</value>
                    <value name="4"/>
                    <value name="5">20240305</value>
                  </element>
                </segment>
                <segment>
                  <tag>PO1</tag>
                  <element>
                    <value name="1">1</value>
                    <value name="2">200</value>
                    <value name="3">MR</value>
                    <value name="4">6.25</value>
                    <value name="5"/>
                    <value name="6">VP</value>
                    <value name="7">LINE:14MM</value>
                  </element>
                </segment>
                <segment>
                  <tag>CTT</tag>
                  <element>
                    <value name="1">1</value>
                  </element>
                </segment>
              </segments>
              <control_number>0001</control_number>
            </transaction>
          </transactions>
          <functional_id>PO</functional_id>
          <sender>BOATYARD</sender>
          <receiver>ROPEWORKS</receiver>
          <date>2024-03-05</date>
          <time>0930</time>
          <control_number>12</control_number>
          <version>005010</version>
        </group>
      </groups>
      <sender_qualifier>ZZ</sender_qualifier>
      <sender>BOATYARD</sender>
      <receiver_qualifier>ZZ</receiver_qualifier>
      <receiver>ROPEWORKS</receiver>
      <date>2024-03-05</date>
      <time>0930</time>
      <control_number>000000012</control_number>
      <version>00501</version>
      <usage>T</usage>
      <component_separator>:</component_separator>
      <repetition_separator>^</repetition_separator>
    </interchange>
  </interchanges>
</x12>
