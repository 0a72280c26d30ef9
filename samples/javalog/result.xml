<log>
  <entries>
    <entry>
      <timestamp>2024-03-05T06:12:45.120</timestamp>
      <level>INFO</level>
      <thread>main</thread>
      <logger>org.example.tide.Gauge</logger>
      <message>reading gauge 2</message>
      <stack_trace></stack_trace>
    </entry>
    <entry>
      <timestamp>2024-03-05T06:12:46.004</timestamp>
      <level>ERROR</level>
      <thread>pool-1-thread-3</thread>
      <logger>o.e.tide.Store</logger>
      <message>could not save
the reading of gauge 2</message>
      <exception>java.io.IOException</exception>
      <exception_message>disk full</exception_message>
      <stack_trace>	at org.example.tide.Store.save(Store.java:41)
Caused by: java.lang.IllegalStateException: no space
	... 3 more</stack_trace>
    </entry>
    <entry>
      <timestamp>2024-03-05T06:12:47.500</timestamp>
      <level>WARN</level>
      <thread>main</thread>
      <logger>o.e.tide.App</logger>
      <pid>812</pid>
      <context>tides</context>
      <message>stopping</message>
      <stack_trace></stack_trace>
    </entry>
  </entries>
</log>
