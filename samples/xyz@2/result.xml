<xyz>
  <frames>
    <frame>
      <atoms>
        <atom>
          <element>O</element>
          <x>0.000</x>
          <y>0.000</y>
          <z>0.117</z>
        </atom>
        <atom>
          <element>H</element>
          <x>0.000</x>
          <y>0.757</y>
          <z>-0.469</z>
        </atom>
        <atom>
          <element>H</element>
          <x>0.000</x>
          <y>-0.757</y>
          <z>-0.469</z>
        </atom>
      </atoms>
      <comment>water, step 0</comment>
    </frame>
    <frame>
      <atoms>
        <atom>
          <element>O</element>
          <x>0.000</x>
          <y>0.000</y>
          <z>0.119</z>
        </atom>
        <atom>
          <element>H</element>
          <x>0.000</x>
          <y>0.763</y>
          <z>-0.477</z>
        </atom>
        <atom>
          <element>H</element>
          <x>0.000</x>
          <y>-0.763</y>
          <z>-0.477</z>
        </atom>
      </atoms>
      <comment>water, step 1</comment>
    </frame>
    <frame>
      <atoms>
        <atom>
          <element>Cs</element>
          <x>0.00</x>
          <y>0.00</y>
          <z>0.00</z>
          <property>
            <column name="forces_1">0.0</column>
            <column name="forces_2">0.0</column>
            <column name="forces_3">0.12</column>
          </property>
        </atom>
        <atom>
          <element>Cl</element>
          <x>2.06</x>
          <y>2.06</y>
          <z>2.10</z>
          <property>
            <column name="forces_1">0.0</column>
            <column name="forces_2">0.0</column>
            <column name="forces_3">-0.12</column>
          </property>
        </atom>
      </atoms>
      <lattice>
        <vector>
          <x>4.12</x>
          <y>0</y>
          <z>0</z>
        </vector>
        <vector>
          <x>0</x>
          <y>4.12</y>
          <z>0</z>
        </vector>
        <vector>
          <x>0</x>
          <y>0</y>
          <z>4.12</z>
        </vector>
      </lattice>
      <info>
        <entry name="energy">-6.52</entry>
        <entry name="pbc">T T T</entry>
      </info>
    </frame>
  </frames>
</xyz>
