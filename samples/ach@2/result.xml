<ach>
  <batches>
    <batch>
      <company_name>EXAMPLE BOATYARD</company_name>
      <company_id>1000000001</company_id>
      <entry_class>CCD</entry_class>
      <description>SUPPLIES</description>
      <effective_date>2024-03-06</effective_date>
      <entries>
        <entry>
          <transaction_code>22</transaction_code>
          <account>4400123</account>
          <id>INV-2291</id>
          <name>EXAMPLE ROPE WORKS</name>
          <trace_number>000000010000001</trace_number>
          <routing_number>000000026</routing_number>
          <amount>1250.5</amount>
          <direction>credit</direction>
          <addenda>
            <addendum>
              <type_code>05</type_code>
              <information>MOORING LINE, 200 M</information>
              <sequence>0001</sequence>
            </addendum>
          </addenda>
        </entry>
        <entry>
          <transaction_code>27</transaction_code>
          <account>9100456</account>
          <id>BERTH-7</id>
          <name>EXAMPLE SAILING CLUB</name>
          <trace_number>000000010000002</trace_number>
          <routing_number>000000039</routing_number>
          <amount>80</amount>
          <direction>debit</direction>
          <addenda>
          </addenda>
        </entry>
      </entries>
      <batch_number>1</batch_number>
      <service_class>200</service_class>
      <originator_status>1</originator_status>
      <originating_dfi>00000001</originating_dfi>
      <total_debit>80</total_debit>
      <total_credit>1250.5</total_credit>
    </batch>
  </batches>
  <destination>000000013</destination>
  <destination_name>EXAMPLE BANK</destination_name>
  <origin>1000000001</origin>
  <origin_name>EXAMPLE BOATYARD</origin_name>
  <creation_date>2024-03-05</creation_date>
  <creation_time>0930</creation_time>
  <file_id_modifier>A</file_id_modifier>
  <reference_code>RUN 12</reference_code>
</ach>
