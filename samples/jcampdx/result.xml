<jcampdx>
  <blocks>
    <block>
      <title>An invented band</title>
      <xunits>1/CM</xunits>
      <yunits>ABSORBANCE</yunits>
      <points>
        <point>
          <x>1700</x>
          <y>2.5</y>
        </point>
        <point>
          <x>1702</x>
          <y>3</y>
        </point>
        <point>
          <x>1704</x>
          <y>3.5</y>
        </point>
        <point>
          <x>1706</x>
          <y>4</y>
        </point>
        <point>
          <x>1708</x>
          <y>7</y>
        </point>
        <point>
          <x>1710</x>
          <y>4.5</y>
        </point>
        <point>
          <x>1712</x>
          <y>4.5</y>
        </point>
        <point>
          <x>1714</x>
          <y>3.25</y>
        </point>
      </points>
      <labels>
        <entry name="TITLE">An invented band</entry>
        <entry name="JCAMP-DX">4.24</entry>
        <entry name="DATA TYPE">INFRARED SPECTRUM</entry>
        <entry name="XUNITS">1/CM</entry>
        <entry name="YUNITS">ABSORBANCE</entry>
        <entry name="XFACTOR">1</entry>
        <entry name="YFACTOR">0.25</entry>
        <entry name="FIRSTX">1700</entry>
        <entry name="LASTX">1714</entry>
        <entry name="NPOINTS">8</entry>
      </labels>
    </block>
  </blocks>
</jcampdx>
