# Reads shop.csv: six weeks of a made-up shop whose traffic grows, one row for each hour.
version: 1
systems:
  shop:
    window: 1h
    workloads:
      browse:
        throughput: browse/s
        responseTime: {series: browse ms, scale: 0.001}
      checkout:
        throughput: checkout/s
        responseTime: {series: checkout ms, scale: 0.001}
        objective: {p95: 1.2s}
    resources:
      web-cpu: {utilization: {series: web cpu %, scale: 0.01}, servers: 4, threadsPerCore: 1}
      db-cpu: {utilization: {series: db cpu %, scale: 0.01}, servers: 2, threadsPerCore: 1}
      db-pool: {kind: pool, inUse: db connections, size: 10, covers: [db-cpu]}
    events:
      winter-sale: {date: 2026-11-27, duration: 3d, factor: 2.5, workloads: [checkout]}
