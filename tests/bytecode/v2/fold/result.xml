<f>
  <ps>
    <p>
      <k>a</k>
      <v>onetwo three</v>
    </p>
    <p>
      <k>b</k>
      <v>x</v>
    </p>
  </ps>
</f>
