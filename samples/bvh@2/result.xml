<bvh>
  <joints>
    <joint>
      <id>1</id>
      <kind>ROOT</kind>
      <name>Pelvis</name>
      <x>0.00</x>
      <y>0.00</y>
      <z>0.00</z>
    </joint>
    <joint>
      <id>2</id>
      <kind>JOINT</kind>
      <name>Spine</name>
      <parent>1</parent>
      <x>0.00</x>
      <y>11.50</y>
      <z>-0.75</z>
    </joint>
    <joint>
      <id>3</id>
      <kind>End</kind>
      <name>Site</name>
      <parent>2</parent>
      <x>0.00</x>
      <y>24.25</y>
      <z>0.00</z>
    </joint>
  </joints>
  <frames>
    <frame>
      <value name="Pelvis.Xposition">1.20</value>
      <value name="Pelvis.Yposition">92.10</value>
      <value name="Pelvis.Zposition">-3.40</value>
      <value name="Pelvis.Zrotation">0.50</value>
      <value name="Pelvis.Xrotation">-2.10</value>
      <value name="Pelvis.Yrotation">14.00</value>
      <value name="Spine.Zrotation">0.00</value>
      <value name="Spine.Xrotation">4.75</value>
      <value name="Spine.Yrotation">-1.25</value>
    </frame>
    <frame>
      <value name="Pelvis.Xposition">1.35</value>
      <value name="Pelvis.Yposition">92.04</value>
      <value name="Pelvis.Zposition">-1.95</value>
      <value name="Pelvis.Zrotation">0.62</value>
      <value name="Pelvis.Xrotation">-2.30</value>
      <value name="Pelvis.Yrotation">14.40</value>
      <value name="Spine.Zrotation">0.10</value>
      <value name="Spine.Xrotation">5.10</value>
      <value name="Spine.Yrotation">-1.40</value>
    </frame>
  </frames>
  <frame_time>0.04</frame_time>
</bvh>
