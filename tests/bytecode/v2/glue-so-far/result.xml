<f>
  <n>4</n>
  <q>ABCD</q>
  <rest>E</rest>
</f>
