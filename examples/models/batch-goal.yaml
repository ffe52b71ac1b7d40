# Interactive users come first and could starve the reports, so the scheduler guarantees
# one report every ten seconds. What does that cost the users?
version: 1
resources:
  cpu: {scheduling: priority}
  disk: {}
workloads:
  interactive:
    users: 50
    thinkTime: 2
    priority: 2
    demands: {cpu: 40ms, disk: 10ms}
  reports:
    users: 3
    priority: 1
    demands: {cpu: 2, disk: 1}
    goal: 0.1                       # requests per second
