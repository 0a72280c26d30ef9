<touchstone>
  <about>
    <about>
      <parameter>S</parameter>
      <notation>MA</notation>
      <resistance>50</resistance>
    </about>
  </about>
  <points>
    <point>
      <value name="frequency">100000000</value>
      <value name="S11_mag">0.45</value>
      <value name="S11_angle">-30</value>
      <value name="S21_mag">8.2</value>
      <value name="S21_angle">155</value>
      <value name="S12_mag">0.02</value>
      <value name="S12_angle">70</value>
      <value name="S22_mag">0.60</value>
      <value name="S22_angle">-15</value>
    </point>
    <point>
      <value name="frequency">200500000</value>
      <value name="S11_mag">0.40</value>
      <value name="S11_angle">-55</value>
      <value name="S21_mag">7.1</value>
      <value name="S21_angle">135</value>
      <value name="S12_mag">0.03</value>
      <value name="S12_angle">60</value>
      <value name="S22_mag">0.55</value>
      <value name="S22_angle">-28</value>
    </point>
  </points>
  <noise>
    <noise>
      <minimum_figure>1.2</minimum_figure>
      <reflection_mag>0.35</reflection_mag>
      <reflection_angle>40</reflection_angle>
      <noise_resistance>0.3</noise_resistance>
      <frequency>100000000</frequency>
    </noise>
  </noise>
</touchstone>
