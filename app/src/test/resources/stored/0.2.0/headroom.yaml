version: 1
systems:
  shop:
    window: 1m
    workloads:
      "{part}": {completions: 'requests_total{job="shop"}', timeSpent: 'request_seconds_total{job="shop"}'}
    resources:
      cpu: {busy: 'busy_seconds_total{job="shop",part="cpu"}', servers: 4}
      disk: {busy: 'busy_seconds_total{job="shop",part="disk"}'}
