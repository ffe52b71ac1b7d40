# Where a service's workloads come from. The first rule that fits a service is used.
version: 1
rules:
  Spring Boot and Micrometer HTTP requests:
    workloads:
      "{method} {uri}":
        completions: http_server_requests_seconds_count{uri!~"$probes"}
        timeSpent: http_server_requests_seconds_sum{uri!~"$probes"}
        buckets: http_server_requests_seconds_bucket{uri!~"$probes"}

  Micrometer HTTP requests over OTLP:
    workloads:
      "{method} {uri}":
        completions: http_server_requests_milliseconds_count{uri!~"$probes"}
        timeSpent: {series: 'http_server_requests_milliseconds_sum{uri!~"$probes"}', scale: 0.001}
        buckets: {series: 'http_server_requests_milliseconds_bucket{uri!~"$probes"}', scale: 0.001}

  OpenTelemetry HTTP server:
    workloads:
      "{http_request_method} {http_route}":
        completions: http_server_request_duration_seconds_count{http_route!~"$probes"}
        timeSpent: http_server_request_duration_seconds_sum{http_route!~"$probes"}
        buckets: http_server_request_duration_seconds_bucket{http_route!~"$probes"}

  OpenTelemetry HTTP server, in the conventions before 1.21:
    workloads:
      "{http_method} {http_route}":
        completions: http_server_duration_milliseconds_count{http_route!~"$probes"}
        timeSpent: {series: 'http_server_duration_milliseconds_sum{http_route!~"$probes"}', scale: 0.001}
        buckets: {series: 'http_server_duration_milliseconds_bucket{http_route!~"$probes"}', scale: 0.001}

  OpenTelemetry HTTP server, exported without units:
    workloads:
      "{http_request_method} {http_route}":
        completions: http_server_request_duration_count{http_route!~"$probes"}
        timeSpent: http_server_request_duration_sum{http_route!~"$probes"}
        buckets: http_server_request_duration_bucket{http_route!~"$probes"}

  OpenTelemetry HTTP server before 1.21, exported without units:
    workloads:
      "{http_method} {http_route}":
        completions: http_server_duration_count{http_route!~"$probes"}
        timeSpent: {series: 'http_server_duration_sum{http_route!~"$probes"}', scale: 0.001}
        buckets: {series: 'http_server_duration_bucket{http_route!~"$probes"}', scale: 0.001}

  ASP.NET Core through prometheus-net's meter adapter:
    workloads:
      "{http_request_method} {http_route}":
        completions: microsoft_aspnetcore_hosting_http_server_request_duration_count{http_route!~"$probes"}
        timeSpent: microsoft_aspnetcore_hosting_http_server_request_duration_sum{http_route!~"$probes"}
        buckets: microsoft_aspnetcore_hosting_http_server_request_duration_bucket{http_route!~"$probes"}

  # Here and for Envoy and HAProxy, the count of requests has no statuses. It serves only where the responses are not kept.
  django-prometheus responses:
    workloads:
      "{method} {view}":
        completions: django_http_responses_total_by_status_view_method_total{view!~"prometheus-django-metrics|$probes"}
        timeSpent: django_http_requests_latency_seconds_by_view_method_sum{view!~"prometheus-django-metrics|$probes"}
        buckets: django_http_requests_latency_seconds_by_view_method_bucket{view!~"prometheus-django-metrics|$probes"}

  django-prometheus:
    workloads:
      "{method} {view}":
        completions: django_http_requests_latency_seconds_by_view_method_count{view!~"prometheus-django-metrics|$probes"}
        timeSpent: django_http_requests_latency_seconds_by_view_method_sum{view!~"prometheus-django-metrics|$probes"}
        buckets: django_http_requests_latency_seconds_by_view_method_bucket{view!~"prometheus-django-metrics|$probes"}

  # A stream lasts as long as its client likes, so only single calls are requests.
  gRPC server:
    workloads:
      "{grpc_service} {grpc_method}":
        completions: grpc_server_handled_total{grpc_type="unary",grpc_service!~"grpc[.].*"}
        timeSpent: grpc_server_handling_seconds_sum{grpc_type="unary",grpc_service!~"grpc[.].*"}
        buckets: grpc_server_handling_seconds_bucket{grpc_type="unary",grpc_service!~"grpc[.].*"}

  OpenTelemetry RPC server:
    workloads:
      "{rpc_service} {rpc_method}":
        completions: rpc_server_duration_milliseconds_count{rpc_service!~"grpc[.].*"}
        timeSpent: {series: 'rpc_server_duration_milliseconds_sum{rpc_service!~"grpc[.].*"}', scale: 0.001}
        buckets: {series: 'rpc_server_duration_milliseconds_bucket{rpc_service!~"grpc[.].*"}', scale: 0.001}

  Istio requests:
    service: [destination_workload]
    namespace: [destination_workload_namespace]
    workloads:
      requests:
        completions: istio_requests_total{reporter="destination"}
        timeSpent: {series: 'istio_request_duration_milliseconds_sum{reporter="destination"}', scale: 0.001}
        buckets: {series: 'istio_request_duration_milliseconds_bucket{reporter="destination"}', scale: 0.001}

  Istio ambient waypoint requests:
    service: [destination_workload]
    namespace: [destination_workload_namespace]
    workloads:
      requests:
        completions: istio_requests_total{reporter="waypoint"}
        timeSpent: {series: 'istio_request_duration_milliseconds_sum{reporter="waypoint"}', scale: 0.001}
        buckets: {series: 'istio_request_duration_milliseconds_bucket{reporter="waypoint"}', scale: 0.001}

  # Port 4191 is the proxy's own, for probes and scrapes.
  Linkerd inbound requests:
    service: [deployment, statefulset, daemonset]
    workloads:
      requests:
        completions: response_latency_ms_count{direction="inbound",target_port!="4191"}
        timeSpent: {series: 'response_latency_ms_sum{direction="inbound",target_port!="4191"}', scale: 0.001}
        buckets: {series: 'response_latency_ms_bucket{direction="inbound",target_port!="4191"}', scale: 0.001}

  # Prometheus moves the backend's service and namespace aside, to make room for the controller's.
  ingress-nginx:
    service: [exported_service, service]
    namespace: [exported_namespace, namespace]
    proxy: true
    workloads:
      "{ingress}":
        completions: nginx_ingress_controller_request_duration_seconds_count{ingress!=""}
        timeSpent: nginx_ingress_controller_request_duration_seconds_sum{ingress!=""}
        buckets: nginx_ingress_controller_request_duration_seconds_bucket{ingress!=""}

  Envoy downstream responses:
    edge: true
    workloads:
      "{envoy_http_conn_manager_prefix}":
        completions: envoy_http_downstream_rq_xx{envoy_http_conn_manager_prefix!~"admin|stats|agent"}
        timeSpent: {series: 'envoy_http_downstream_rq_time_sum{envoy_http_conn_manager_prefix!~"admin|stats|agent"}', scale: 0.001}
        buckets: {series: 'envoy_http_downstream_rq_time_bucket{envoy_http_conn_manager_prefix!~"admin|stats|agent"}', scale: 0.001}

  Envoy downstream requests:
    edge: true
    workloads:
      "{envoy_http_conn_manager_prefix}":
        completions: envoy_http_downstream_rq_time_count{envoy_http_conn_manager_prefix!~"admin|stats|agent"}
        timeSpent: {series: 'envoy_http_downstream_rq_time_sum{envoy_http_conn_manager_prefix!~"admin|stats|agent"}', scale: 0.001}
        buckets: {series: 'envoy_http_downstream_rq_time_bucket{envoy_http_conn_manager_prefix!~"admin|stats|agent"}', scale: 0.001}

  Traefik services:
    service: [exported_service, service]
    proxy: true
    workloads:
      "{method}":
        completions: traefik_service_request_duration_seconds_count{protocol!~"websocket|sse"}
        timeSpent: traefik_service_request_duration_seconds_sum{protocol!~"websocket|sse"}
        buckets: traefik_service_request_duration_seconds_bucket{protocol!~"websocket|sse"}

  Traefik entry points:
    edge: true
    workloads:
      "{entrypoint}":
        completions: traefik_entrypoint_request_duration_seconds_count{protocol!~"websocket|sse"}
        timeSpent: traefik_entrypoint_request_duration_seconds_sum{protocol!~"websocket|sse"}
        buckets: traefik_entrypoint_request_duration_seconds_bucket{protocol!~"websocket|sse"}

  HAProxy frontend responses:
    edge: true
    workloads:
      "{proxy}":
        completions: haproxy_frontend_http_responses_total

  HAProxy frontends:
    edge: true
    workloads:
      "{proxy}":
        completions: haproxy_frontend_http_requests_total

  # Every handler that a request passes through counts it.
  Caddy:
    edge: true
    workloads:
      "{server}":
        countedPer: "{handler}"
        completions: caddy_http_request_duration_seconds_count{handler!="metrics"}
        timeSpent: caddy_http_request_duration_seconds_sum{handler!="metrics"}
        buckets: caddy_http_request_duration_seconds_bucket{handler!="metrics"}

  Service graph from traces:
    service: []
    unnamed: call-graph
    members: server
    caution: Counts from traces shrink with sampling. If you sample, give each of these signals a scale of 1 over the sampled share.
    workloads:
      user:
        completions: traces_service_graph_request_total{client="user"}
        timeSpent:
          - traces_service_graph_request_server_seconds_sum{client="user"}
          - traces_service_graph_request_server_sum{client="user"}
    services:
      "{server}":
        caller: "{client}"
        processor: "{server}-cpu"
        calls: traces_service_graph_request_total
        serverTime: [traces_service_graph_request_server_seconds_sum, traces_service_graph_request_server_sum]
        clientTime: [traces_service_graph_request_client_seconds_sum, traces_service_graph_request_client_sum]

  PostgreSQL transactions:
    backend: true
    workloads:
      "{datname}":
        completions:
          - pg_stat_database_xact_commit{datname!~"template.*|"}
          - pg_stat_database_xact_rollback{datname!~"template.*|"}
        timeSpent: pg_stat_database_active_time_seconds_total{datname!~"template.*|"}

  MySQL statements:
    backend: true
    workloads:
      statements:
        completions: mysql_global_status_questions

  PgBouncer transactions:
    backend: true
    workloads:
      "{database}":
        completions: pgbouncer_stats_sql_transactions_pooled_total{database!="pgbouncer"}
        timeSpent: pgbouncer_stats_server_in_transaction_seconds_total{database!="pgbouncer"}

  # The exporter runs beside the brokers, so its namespace says nothing of the consumers'. Discovery adds the topics' own offsets.
  Kafka consumer groups:
    service: [consumergroup]
    namespace: []
    consumer: true
    workloads:
      "{topic}":
        completions: kafka_consumergroup_current_offset
        lag: kafka_consumergroup_lag

  # The commands that are left out are those with which the exporter and health checks ask about the server.
  Redis commands:
    backend: true
    workloads:
      "{cmd}":
        completions: redis_commands_total{cmd!~"info|ping|(config|client|latency|slowlog).*"}
        timeSpent: redis_commands_duration_seconds_total{cmd!~"info|ping|(config|client|latency|slowlog).*"}
