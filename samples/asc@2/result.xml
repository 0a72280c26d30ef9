<grid>
  <about>
    <about>
      <ncols>4</ncols>
      <nrows>3</nrows>
      <xllcorner>412500.0</xllcorner>
      <yllcorner>5630250.0</yllcorner>
      <cellsize>25</cellsize>
      <nodata_value>-9999</nodata_value>
    </about>
  </about>
  <rows>
    <row>
      <value name="1"/>
      <value name="2">212.4</value>
      <value name="3">214.9</value>
      <value name="4">218.3</value>
    </row>
    <row>
      <value name="1">209.7</value>
      <value name="2">211.0</value>
      <value name="3">213.6</value>
      <value name="4">217.1</value>
    </row>
    <row>
      <value name="1">207.2</value>
      <value name="2">208.8</value>
      <value name="3">210.5</value>
      <value name="4"/>
    </row>
  </rows>
</grid>
