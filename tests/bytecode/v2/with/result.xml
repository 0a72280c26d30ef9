<f>
  <htiw>h</htiw>
  <a>x|y</a>
  <b>1200</b>
  <with>p,q</with>
  <skip>r</skip>
</f>
