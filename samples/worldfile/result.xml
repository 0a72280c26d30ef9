<worldfile>
  <x_scale>0.25</x_scale>
  <y_skew>0.0</y_skew>
  <x_skew>0.0</x_skew>
  <y_scale>-0.25</y_scale>
  <x_origin>412500.125</x_origin>
  <y_origin>5630324.875</y_origin>
</worldfile>
