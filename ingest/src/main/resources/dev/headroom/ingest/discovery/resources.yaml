# Where a service's resources come from. Of the rules that give the same name, the first that fits is used.
version: 1
rules:
  cAdvisor CPU against its limit:
    service: [container]
    resources:
      $service-cpu:
        busy: container_cpu_usage_seconds_total{container!~"POD|"}
        replica: "{pod}"
        servers: {series: 'container_spec_cpu_quota{container!~"POD|"}', over: 'container_spec_cpu_period{container!~"POD|"}'}

  # kube-prometheus-stack drops cAdvisor's own limits. Pods that are pending or finished have a limit too, and use none of it.
  cAdvisor CPU against its limit from kube-state-metrics:
    service: [container]
    resources:
      $service-cpu:
        busy: container_cpu_usage_seconds_total{container!~"POD|"}
        replica: "{pod}"
        serversPerReplica: kube_pod_container_resource_limits{resource="cpu"}

  cAdvisor CPU of a Docker container against its limit:
    service: [container_label_com_docker_compose_service, name]
    resources:
      $service-cpu:
        busy: container_cpu_usage_seconds_total{container="",pod="",image!=""}
        servers:
          series: container_spec_cpu_quota{container="",pod="",image!=""}
          over: container_spec_cpu_period{container="",pod="",image!=""}

  # Redis runs its commands on one thread.
  Redis CPU:
    resources:
      $service-cpu:
        busy: [redis_cpu_user_seconds_total, redis_cpu_sys_seconds_total]
        servers: {series: redis_cpu_user_seconds_total, combine: count}

  Monitoring's own process:
    when:
      - prometheus_build_info
      - alertmanager_build_info
      - grafana_build_info
      - node_exporter_build_info
      - postgres_exporter_build_info
      - pg_exporter_last_scrape_duration_seconds
      - mysqld_exporter_build_info
      - pgbouncer_exporter_build_info
      - kafka_exporter_build_info
      - redis_exporter_build_info
      - blackbox_exporter_build_info
      - kube_state_metrics_build_info
      - cadvisor_version_info
      - headroom_baseline_validated
    without: [$service-cpu]

  Micrometer process CPU:
    resources:
      $service-cpu:
        busy: {series: process_cpu_time_ns_total, scale: 1e-9}
        replica: "{exported_instance} {instance}"
        servers: system_cpu_count

  Micrometer process CPU over OTLP:
    resources:
      $service-cpu:
        busy: {series: process_cpu_time_nanoseconds_total, scale: 1e-9}
        replica: "{exported_instance} {instance}"
        servers: system_cpu_count

  OpenTelemetry JVM CPU:
    resources:
      $service-cpu:
        busy: jvm_cpu_time_seconds_total
        replica: "{exported_instance} {instance}"
        servers: jvm_cpu_count

  .NET runtime CPU:
    resources:
      $service-cpu:
        busy: dotnet_process_cpu_time_seconds_total
        replica: "{exported_instance} {instance}"
        servers: dotnet_process_cpu_count

  Process CPU of a JVM:
    resources:
      $service-cpu:
        busy: process_cpu_seconds_total
        replica: "{exported_instance} {instance}"
        servers: system_cpu_count

  Process CPU of a Go program:
    resources:
      $service-cpu:
        busy: process_cpu_seconds_total
        replica: "{exported_instance} {instance}"
        servers: go_sched_gomaxprocs_threads

  # An event loop, or an interpreter's lock, keeps each process to one core.
  Process CPU of Node.js or Python:
    resources:
      $service-cpu:
        busy: process_cpu_seconds_total
        replica: "{exported_instance} {instance}"
        servers: {series: [nodejs_version_info, 'python_info{implementation="CPython"}'], combine: count}

  Micrometer CPU usage:
    resources:
      $service-cpu:
        utilization: process_cpu_usage
        servers: system_cpu_count

  Micrometer process CPU, without a count of cores:
    caution: &cores No metric says how many cores $service may use, so one for each process is assumed. Confirm it with --cores, or set servers under $service-cpu and delete serversAssumed.
    resources:
      $service-cpu:
        busy: {series: process_cpu_time_ns_total, scale: 1e-9}
        replica: "{exported_instance} {instance}"
        servers: {series: process_cpu_time_ns_total, combine: count}
        serversAssumed: true

  Process CPU:
    caution: *cores
    resources:
      $service-cpu:
        busy: process_cpu_seconds_total
        replica: "{exported_instance} {instance}"
        servers: {series: process_cpu_seconds_total, combine: count}
        serversAssumed: true

  OpenTelemetry process CPU:
    caution: *cores
    resources:
      $service-cpu:
        busy: process_cpu_time_seconds_total{state!="wait",cpu_mode!="wait"}
        replica: "{exported_instance} {instance}"
        serversPerReplica: 1
        serversAssumed: true

  cAdvisor CPU without a limit:
    service: [container]
    caution: $service has no CPU limit, so one core for each container is assumed. Confirm it with --cores, or set servers under $service-cpu and delete serversAssumed.
    resources:
      $service-cpu:
        busy: container_cpu_usage_seconds_total{container!~"POD|"}
        replica: "{pod}"
        serversPerReplica: 1
        serversAssumed: true

  cAdvisor CPU of a Docker container without a limit:
    service: [container_label_com_docker_compose_service, name]
    caution: *cores
    resources:
      $service-cpu:
        busy: container_cpu_usage_seconds_total{container="",pod="",image!=""}
        replica: "{name}"
        serversPerReplica: 1
        serversAssumed: true

  HikariCP:
    covers: [$databases]
    caution: HikariCP cuts holding times to whole milliseconds, so the pool looks emptier than it is where queries take under about 5 ms.
    resources:
      $service-{pool}:
        kind: pool
        busy: hikaricp_connections_usage_seconds_sum
        size: hikaricp_connections_max
        operations: hikaricp_connections_usage_seconds_count

  HikariCP over OTLP:
    covers: [$databases]
    resources:
      $service-{pool}:
        kind: pool
        busy: {series: hikaricp_connections_usage_milliseconds_sum, scale: 0.001}
        size: hikaricp_connections_max
        operations: hikaricp_connections_usage_milliseconds_count

  # A pool without a maximum reports 0, and is left out.
  Go database/sql:
    covers: [$databases]
    resources:
      $service-{db_name}:
        kind: pool
        inUse: go_sql_in_use_connections
        size: go_sql_max_open_connections

  Tomcat threads:
    covers: [$service-cpu, "$service-{pool}"]
    resources:
      $service-threads:
        kind: pool
        inUse: [tomcat_threads_busy_threads, tomcat_threads_busy]
        size: [tomcat_threads_config_max_threads, tomcat_threads_config_max]

  Jetty threads:
    covers: [$service-cpu, "$service-{pool}"]
    resources:
      $service-threads:
        kind: pool
        inUse: jetty_threads_busy
        size: jetty_threads_config_max

  # With the usual unbounded queue, an executor never grows beyond its core size.
  Executors:
    resources:
      $service-{name}:
        kind: pool
        inUse: executor_active_threads
        size: executor_pool_core_threads

  PostgreSQL connections:
    backend: true
    resources:
      $service-connections:
        kind: pool
        inUse: pg_stat_database_numbackends
        size: pg_settings_max_connections

  MySQL connections:
    backend: true
    resources:
      $service-connections:
        kind: pool
        inUse: mysql_global_status_threads_connected
        size: mysql_global_variables_max_connections

  # The pool size holds for each user of a database, so one user is assumed.
  # What clients connect to is `name` on a size, where `database` is the one behind it, and `database` on all else.
  PgBouncer pools:
    backend: true
    resources:
      $service-{name|database}:
        kind: pool
        inUse: pgbouncer_pools_server_active_connections{database!="pgbouncer"}
        size: pgbouncer_databases_pool_size{database!="pgbouncer"}

  # Waiting for I/O is not work. A disk's queue depth shows whether it serves in parallel.
  node_exporter:
    service: [instance]
    unnamed: node
    host: true
    resources:
      $service-host-cpu:
        busy: node_cpu_seconds_total{mode!~"idle|iowait|steal|guest.*"}
        servers: {series: 'node_cpu_seconds_total{mode="idle"}', combine: count}
        stolen: node_cpu_seconds_total{mode="steal"}
        threadsPerCore: {series: 'node_cpu_info{core="0",package="0"}', combine: count}
      $service-{device}:
        scheduling: fcfs
        busy: node_disk_io_time_seconds_total{device=~"(s|v|xv)d[a-z]+|nvme[0-9]+n[0-9]+|mmcblk[0-9]+"}
        queueTime: node_disk_io_time_weighted_seconds_total{device=~"(s|v|xv)d[a-z]+|nvme[0-9]+n[0-9]+|mmcblk[0-9]+"}
        operations:
          - node_disk_reads_completed_total{device=~"(s|v|xv)d[a-z]+|nvme[0-9]+n[0-9]+|mmcblk[0-9]+"}
          - node_disk_writes_completed_total{device=~"(s|v|xv)d[a-z]+|nvme[0-9]+n[0-9]+|mmcblk[0-9]+"}
      $service-{device}-out:
        bytes: node_network_transmit_bytes_total{device=~"(eth|en|bond).*"}
        bandwidth: node_network_speed_bytes{device=~"(eth|en|bond).*"}
      $service-{device}-in:
        bytes: node_network_receive_bytes_total{device=~"(eth|en|bond).*"}
        bandwidth: node_network_speed_bytes{device=~"(eth|en|bond).*"}
