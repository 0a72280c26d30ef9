<mmcif>
  <blocks>
    <block>
      <name>GLY</name>
      <atoms>
        <atom>
          <value name="group_PDB">ATOM</value>
          <value name="id">1</value>
          <value name="type_symbol">N</value>
          <value name="label_atom_id">N</value>
          <value name="label_comp_id">GLY</value>
          <value name="label_seq_id">1</value>
          <value name="Cartn_x">8.412</value>
          <value name="Cartn_y">-1.250</value>
          <value name="Cartn_z">4.031</value>
          <value name="pdbx_formal_charge"/>
        </atom>
        <atom>
          <value name="group_PDB">ATOM</value>
          <value name="id">2</value>
          <value name="type_symbol">C</value>
          <value name="label_atom_id">C1'</value>
          <value name="label_comp_id">GLY</value>
          <value name="label_seq_id">1</value>
          <value name="Cartn_x">9.655</value>
          <value name="Cartn_y">-0.512</value>
          <value name="Cartn_z">3.870</value>
          <value name="pdbx_formal_charge"/>
        </atom>
        <atom>
          <value name="group_PDB">HETATM</value>
          <value name="id">3</value>
          <value name="type_symbol">ZN</value>
          <value name="label_atom_id">ZN</value>
          <value name="label_comp_id">ZN</value>
          <value name="label_seq_id"/>
          <value name="Cartn_x">12.110</value>
          <value name="Cartn_y">-4.020</value>
          <value name="Cartn_z">2.900</value>
          <value name="pdbx_formal_charge">2</value>
        </atom>
      </atoms>
    </block>
  </blocks>
</mmcif>
