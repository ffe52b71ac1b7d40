# A small shop: two open workloads, a connection pool, and a lock that checkouts take.
version: 1
resources:
  web-cpu: {servers: 4, background: 0.05}
  db-cpu: {servers: 2}
  db-disk: {scheduling: fcfs}
  network: {kind: delay}
  db-pool: {kind: pool, size: 4}
  ledger: {kind: lock}
workloads:
  browse:
    arrivalRate: 40
    demands: {web-cpu: 18ms}
    holding:
      db-pool: {db-cpu: 6ms, db-disk: 2ms, network: 20ms}
  checkout:
    arrivalRate: 8
    demands: {web-cpu: 30ms}
    holding:
      db-pool:
        db-cpu: 10ms
        network: 30ms
        ledger: {db-disk: {visits: 2, serviceTime: 4ms}, network: 5ms}
