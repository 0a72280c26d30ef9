<f>
  <a>café</a>
  <b>café</b>
</f>
