<off>
  <vertices>
    <vertex>
      <value name="x">0.0</value>
      <value name="y">0.0</value>
      <value name="z">0.0</value>
    </vertex>
    <vertex>
      <value name="x">1.5</value>
      <value name="y">0.0</value>
      <value name="z">0.0</value>
    </vertex>
    <vertex>
      <value name="x">0.0</value>
      <value name="y">1.5</value>
      <value name="z">0.0</value>
    </vertex>
    <vertex>
      <value name="x">0.0</value>
      <value name="y">0.0</value>
      <value name="z">1.5</value>
    </vertex>
  </vertices>
  <faces>
    <face>
      <index>0</index>
      <index>2</index>
      <index>1</index>
    </face>
    <face>
      <index>0</index>
      <index>1</index>
      <index>3</index>
    </face>
    <face>
      <index>0</index>
      <index>3</index>
      <index>2</index>
    </face>
    <face>
      <index>1</index>
      <index>2</index>
      <index>3</index>
      <color>0.9</color>
      <color>0.1</color>
      <color>0.1</color>
    </face>
  </faces>
</off>
