<!-- No appender: many tests cause warnings on purpose. A test that reads the log attaches its own. -->
<configuration>
  <root level="WARN"/>
</configuration>
