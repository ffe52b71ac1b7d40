# Jobs divide 300 units of memory among them, and miss more often the less each has.
# How many should run at once? The demands and the point at 60 are those of Lazowska et al. 1984,
# section 9.5; the rest of the curve is made up.
version: 1
resources:
  cpu: {}
  disk1: {}
  disk2: {}
  paging-disk: {}
workloads:
  jobs:
    users: 5
    demands: {cpu: 3, disk1: 8, disk2: 2}
    paging:
      memory: 300
      lifetime: {30: 1ms, 45: 3ms, 60: 9ms, 100: 16ms, 150: 20ms}   # CPU time between misses
      processor: cpu
      device: paging-disk
      faultTime: 12.5ms
