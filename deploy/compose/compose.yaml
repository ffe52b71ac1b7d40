# Headroom with Kafka, Prometheus, Alertmanager and Grafana, reachable from this machine only.
# Add your services to prometheus.yml, then: docker compose -f deploy/compose/compose.yaml up --build
name: headroom
services:
  kafka:
    image: apache/kafka:4.1.0
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    volumes: ["kafka:/var/lib/kafka/data"]

  headroom:
    build: {context: ../.., dockerfile: deploy/Dockerfile}
    command:
      - run
      - --kafka=kafka:9092
      - --prometheus=http://prometheus:9090
      - --alertmanager=http://alertmanager:9093
      - --external-url=http://localhost:9740/
      - --listen=0.0.0.0:9740
      - --allow-anonymous
      - --data-dir=/data
    ports: ["127.0.0.1:9740:9740"]
    volumes: ["headroom:/data"]
    depends_on: [kafka, prometheus, alertmanager]
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus.yml:/etc/prometheus/prometheus.yml:ro", "prometheus:/prometheus"]

  alertmanager:
    image: prom/alertmanager:v0.28.1
    ports: ["127.0.0.1:9093:9093"]
    volumes: ["./alertmanager.yml:/etc/alertmanager/alertmanager.yml:ro"]

  grafana:
    image: grafana/grafana:12.1.0
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana-datasource.yml:/etc/grafana/provisioning/datasources/prometheus.yml:ro
      - ./grafana-dashboards.yml:/etc/grafana/provisioning/dashboards/headroom.yml:ro
      - ../grafana:/etc/grafana/dashboards:ro

volumes: {kafka: {}, headroom: {}, prometheus: {}}
