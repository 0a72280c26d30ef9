<f>
  <g name="x">
    <lo>1</lo>
    <hi>2</hi>
  </g>
  <g name="y">
    <lo>3</lo>
    <hi>4</hi>
  </g>
  <rs>
    <r name="x">
      <v>5</v>
    </r>
    <r name="y">
      <v>6</v>
    </r>
  </rs>
</f>
