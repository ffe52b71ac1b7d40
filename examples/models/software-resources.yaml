# A build service. Its compiler is reentrant, but its linker and its artifact index are not:
# each is a lock, held while it uses the hardware below.
version: 1
resources:
  cpu: {servers: 4}
  disk: {}
  linker: {kind: lock}
  index: {kind: lock}
workloads:
  compile:
    users: 6
    thinkTime: 10
    demands: {cpu: 2, disk: 0.2}
    holding:
      index: {cpu: 0.1, disk: 0.1}
  release:
    users: 8
    thinkTime: 10
    demands: {cpu: 1, disk: 0.1}
    holding:
      linker: {cpu: 1.5, disk: 0.3}
      index: {cpu: 0.1, disk: 0.1}
