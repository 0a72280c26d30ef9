<f>
  <a>A</a>
  <t>title</t>
  <n>5</n>
  <b>B</b>
</f>
