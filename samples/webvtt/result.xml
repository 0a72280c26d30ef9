<webvtt>
  <cues>
    <cue>
      <start>2.400</start>
      <stop>5.150</stop>
      <text>The ferry leaves at dawn.</text>
    </cue>
    <cue>
      <id>fog</id>
      <setting name="align">start</setting>
      <setting name="line">90%</setting>
      <start>3605.900</start>
      <stop>3609.000</stop>
      <text>&lt;v Ada&gt;And if the fog stays?
Then we wait &amp;amp; see.</text>
    </cue>
  </cues>
  <title>The ferry</title>
  <header>Language: en</header>
  <styles>STYLE
::cue { color: yellow }</styles>
</webvtt>
