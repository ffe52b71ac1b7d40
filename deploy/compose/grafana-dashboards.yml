apiVersion: 1
providers:
  - {name: headroom, type: file, options: {path: /etc/grafana/dashboards}}
