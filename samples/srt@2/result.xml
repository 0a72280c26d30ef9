<subtitles>
  <cues>
    <cue>
      <index>1</index>
      <start>2.400</start>
      <stop>5.150</stop>
      <text>The ferry leaves at dawn.</text>
    </cue>
    <cue>
      <index>2</index>
      <position>X1:80 X2:560 Y1:400 Y2:450</position>
      <start>5.900</start>
      <stop>9.000</stop>
      <text>- &lt;i&gt;And if the fog stays?&lt;/i&gt;
- Then we wait &amp; see.</text>
    </cue>
  </cues>
</subtitles>
