<libsvm>
  <rows>
    <row>
      <label>+1</label>
      <feature name="1">0.5</feature>
      <feature name="3">-1.25</feature>
    </row>
    <row>
      <label>-1</label>
      <feature name="2">4</feature>
      <feature name="3">0.75</feature>
    </row>
  </rows>
</libsvm>
