<qif>
  <sections>
    <section>
      <type>Account</type>
      <items>
        <item>
          <fields>
            <field name="N">Boatyard</field>
            <field name="T">Bank</field>
          </fields>
        </item>
      </items>
    </section>
    <section>
      <type>Bank</type>
      <account>Boatyard</account>
      <transactions>
        <transaction>
          <date>03/05/2024</date>
          <amount>-1250.50</amount>
          <payee>Example Rope Works</payee>
          <number>2291</number>
          <splits>
            <split>
              <category>Stock:Rope</category>
              <memo>Mooring line</memo>
              <amount>-1200.00</amount>
            </split>
            <split>
              <category>Freight</category>
              <amount>-50.50</amount>
            </split>
          </splits>
        </transaction>
        <transaction>
          <date>03/06/2024</date>
          <amount>80.00</amount>
          <payee>Example Sailing Club</payee>
          <memo>Berth 7</memo>
          <category>Rent</category>
          <cleared>X</cleared>
          <splits>
          </splits>
        </transaction>
      </transactions>
    </section>
  </sections>
</qif>
