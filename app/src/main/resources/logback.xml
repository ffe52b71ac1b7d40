<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <!-- Names come from users' labels, so control characters must not forge lines or drive a terminal. -->
      <pattern>%d{"yyyy-MM-dd'T'HH:mm:ss'Z'", UTC} %-5level %replace(%msg){'\p{Cntrl}', ' '}%n</pattern>
    </encoder>
  </appender>
  <logger name="dev.headroom" level="${HEADROOM_LOG_LEVEL:-INFO}"/>
  <root level="${HEADROOM_LIBRARY_LOG_LEVEL:-OFF}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
