# Fifteen sessions share memory that holds three. One that was pushed out is swapped back in.
# The figures are those of Lazowska et al. 1984, section 9.4. Here swaps share the busiest disk;
# for a device of their own, add --set workloads.sessions.swapping.device=swap-disk.
version: 1
resources:
  cpu: {}
  disk1: {}
  disk2: {}
  swap-disk: {}
  memory: {kind: pool, size: 3}
workloads:
  sessions:
    users: 15
    thinkTime: 60
    holding:
      memory: {cpu: 3, disk1: 4, disk2: 2}
    swapping: {pool: memory, device: disk1, time: 300ms}
