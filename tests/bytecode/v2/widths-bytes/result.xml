<f>
  <a>éx</a>
  <b>yz</b>
</f>
