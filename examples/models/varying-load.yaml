# A day with a quiet night and a short rush. The mean load would look comfortable,
# but most requests come while it is not.
version: 1
resources:
  cpu: {servers: 2}
  disk: {}
workloads:
  staff:
    users: 100
    thinkTime: 5
    demands: {cpu: 50ms, disk: 15ms}
    profile:                        # multiples of the users above; on average 1
      - {duration: 10h, load: 0.3}
      - {duration: 11h, load: 1.35}
      - {duration: 3h, load: 2.05}
