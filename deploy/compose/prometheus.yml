# Headroom sends its alerts to Alertmanager itself, so ../prometheus/headroom.rules.yml is not loaded as well.
global:
  scrape_interval: 15s
scrape_configs:
  - job_name: headroom
    static_configs: [{targets: ["headroom:9740"]}]
  # - job_name: orders
  #   metrics_path: /actuator/prometheus
  #   static_configs: [{targets: ["orders:8080"]}]
