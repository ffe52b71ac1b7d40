version: 1
resources:
  cpu: {servers: 4}
  disk: {}
  delay: {kind: delay}
workloads:
  browse:
    arrivalRate: 7.511696299158328
    demands: {cpu: 0.029913926817087273, disk: 0.0009456136090722563, delay: 0.00014139923870147195}
  checkout:
    arrivalRate: 12.888390663299957
    demands:
      cpu: {serviceTime: 0.02021222159966509, queueing: 1.0121289509856535, awaited: 0.9880163975412009}
      disk: {serviceTime: 0.025228054853166468, queueing: 1.0121289509856535, awaited: 0.9880163975412009}
