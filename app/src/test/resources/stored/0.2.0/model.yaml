version: 1
resources:
  cpu: {servers: 4}
  disk: {}
  delay: {kind: delay}
workloads:
  browse:
    arrivalRate: 7.511696299158328
    demands: {cpu: 0.02991392681708726, disk: 0.0009456136090722536, delay: 0.00014139923870148778}
  checkout:
    arrivalRate: 12.888390663299957
    demands:
      cpu: {serviceTime: 0.020212221599665136, queueing: 1.0121289509856555, awaited: 0.9880163975411989}
      disk: {serviceTime: 0.025228054853166496, queueing: 1.0121289509856555, awaited: 0.9880163975411989}
