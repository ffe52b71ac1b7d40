# A baseline, and beside it a feature that exists only as a design. Lists are
# [best, typical, worst]; try --set workloads.recommend.case=worst.
version: 1
resources:
  web-cpu: {servers: 4, background: 0.05}
  db-cpu: {servers: 2}
  db-pool: {kind: pool, size: 10}
workloads:
  browse:
    arrivalRate: 80
    demands: {web-cpu: 18ms}
    holding:
      db-pool: {db-cpu: 6ms}
  recommend:
    arrivalRate: 10
    case: typical
    steps:
      - name: read the history
        holding: db-pool
        demands: {db-cpu: [2ms, 4ms, 10ms]}
      - name: score each candidate
        repeat: [10, 20, 40]
        demands: {web-cpu: [0.5ms, 1ms, 2ms]}
        steps:
          - name: fetch it on a cache miss
            chance: [0.05, 0.1, 0.5]
            holding: db-pool
            demands: {db-cpu: 6ms}
      - name: render
        demands: {web-cpu: 5ms}
