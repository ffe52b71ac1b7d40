# A gateway calls an order service, which calls a database. Each keeps a thread busy while it waits.
# What fills first: a processor, or somebody's threads?
version: 1
resources:
  web-cpu: {servers: 4}
  db-cpu: {servers: 2}
workloads:
  browse: {arrivalRate: 120, calls: {page: 1}}
  buy: {arrivalRate: 20, calls: {checkout: 1}}
tasks:
  gateway:
    processor: web-cpu
    threads: 200
    entries:
      page: {demand: 4ms, calls: {list: 1}}
      checkout: {demand: 6ms, calls: {list: 0.5, place: 1}}
  orders:
    processor: web-cpu
    threads: 8
    networkDelay: 1ms
    entries:
      list: {demand: 3ms, calls: {read: 2}}
      place:
        phases:
          - {demand: 5ms, delay: 120ms, calls: {read: 1, write: 2}}   # waits for a payment provider
          - {demand: 4ms}                                             # sends the receipt after replying
  database:
    processor: db-cpu
    threads: 20
    networkDelay: 0.5ms
    entries:
      read: {demand: 2ms}
      write: {demand: 3ms, delay: 2ms}
