<f>
  <a>it's</a>
  <b>say "x"</b>
  <c>a'b</c>
</f>
