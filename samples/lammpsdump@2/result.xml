<dump>
  <frames>
    <frame>
      <timestep>0</timestep>
      <bounds>
        <bound>
          <low>0.0</low>
          <high>1.05e+01</high>
        </bound>
        <bound>
          <low>0.0</low>
          <high>1.05e+01</high>
        </bound>
        <bound>
          <low>0.0</low>
          <high>1.05e+01</high>
        </bound>
      </bounds>
      <atoms>
        <atom>
          <value name="id">1</value>
          <value name="element">Ar</value>
          <value name="x">1.250</value>
          <value name="y">1.250</value>
          <value name="z">1.250</value>
        </atom>
        <atom>
          <value name="id">2</value>
          <value name="element">Ar</value>
          <value name="x">4.980</value>
          <value name="y">1.310</value>
          <value name="z">1.190</value>
        </atom>
      </atoms>
      <boundary>pp pp pp</boundary>
    </frame>
    <frame>
      <timestep>100</timestep>
      <bounds>
        <bound>
          <low>0.0</low>
          <high>11.0</high>
          <tilt>0.5</tilt>
        </bound>
        <bound>
          <low>0.0</low>
          <high>10.5</high>
          <tilt>0.0</tilt>
        </bound>
        <bound>
          <low>0.0</low>
          <high>10.5</high>
          <tilt>0.0</tilt>
        </bound>
      </bounds>
      <atoms>
        <atom>
          <value name="id">1</value>
          <value name="element">Ar</value>
          <value name="x">1.274</value>
          <value name="y">1.233</value>
          <value name="z">1.262</value>
        </atom>
      </atoms>
      <boundary>pp pp ff</boundary>
      <time>0.5</time>
    </frame>
  </frames>
</dump>
