# Six workers admit paying customers first. The admission is simulated; what a worker does is
# solved analytically and stands in as one flow equivalent.
version: 1
resources:
  workers: {kind: pool, size: 6, scheduling: priority, hybrid: true}
  cpu: {servers: 2}
  disk: {}
  network: {kind: delay}
workloads:
  paying:
    users: 20
    thinkTime: 1
    priority: 2
    holding:
      workers: {cpu: {visits: 20, serviceTime: 1.5ms}, disk: {visits: 10, serviceTime: 1ms}, network: 60ms}
  free:
    users: 60
    thinkTime: 1
    priority: 1
    holding:
      workers: {cpu: {visits: 20, serviceTime: 1ms}, disk: {visits: 10, serviceTime: 1.5ms}, network: 60ms}
