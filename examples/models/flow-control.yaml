# A producer sends over four hops. It gets credit back four messages at a time, so at most seven
# are on the way, and it stops when it has none. Other traffic keeps the second hop 30% busy.
version: 1
resources:
  source: {}
  hop1: {}
  hop2: {background: 0.3}
  sink: {}
workloads:
  messages:
    arrivalRate: 60                 # while it has credit
    demands: {source: 10ms, hop1: 10ms, hop2: 10ms, sink: 10ms}
    window: 4
