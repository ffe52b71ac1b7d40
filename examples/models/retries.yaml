# Optimistic transactions on 2,000 hot rows. A conflict throws the whole attempt away.
# Where does throughput peak as users are added?
version: 1
resources:
  db-cpu: {servers: 8}
  network: {kind: delay}
workloads:
  transfer:
    users: 40
    thinkTime: 100ms
    demands: {db-cpu: 10ms, network: 5ms}
    retries: {items: 2000, reads: 8, writes: 4, backoff: 5ms}
