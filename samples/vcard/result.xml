<vcard>
  <cards>
    <card>
      <properties>
        <property>
          <name>VERSION</name>
          <value>3.0</value>
        </property>
        <property>
          <name>FN</name>
          <value>Harbour Office</value>
        </property>
        <property>
          <name>N</name>
          <value>Office;Harbour;;;</value>
        </property>
        <property>
          <name>TEL</name>
          <parameter>
            <key>TYPE</key>
            <argument>work,voice</argument>
          </parameter>
          <value>+44 20 7946 0000</value>
        </property>
        <property>
          <group>item1</group>
          <name>EMAIL</name>
          <value>harbour@example.org</value>
        </property>
        <property>
          <name>NOTE</name>
          <value>Open at low water, and on Sundays.</value>
        </property>
      </properties>
      <contact>
        <fn>Harbour Office</fn>
        <family_name>Office</family_name>
        <given_name>Harbour</given_name>
        <email>harbour@example.org</email>
        <tel>+44 20 7946 0000</tel>
        <note>Open at low water, and on Sundays.</note>
        <version>3.0</version>
      </contact>
    </card>
    <card>
      <properties>
        <property>
          <name>VERSION</name>
          <value>2.1</value>
        </property>
        <property>
          <name>FN</name>
          <value>Lock 2</value>
        </property>
        <property>
          <name>TEL</name>
          <parameter>
            <key>CELL</key>
          </parameter>
          <value>+44 7700 900000</value>
        </property>
      </properties>
      <contact>
        <fn>Lock 2</fn>
        <tel>+44 7700 900000</tel>
        <version>2.1</version>
      </contact>
    </card>
  </cards>
</vcard>
