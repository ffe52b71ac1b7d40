version: 1
resources:
  cpu: {servers: 4}
  disk: {}
  delay: {kind: delay}
workloads:
  browse:
    arrivalRate: 7.511696299158328
    demands: {cpu: 0.029913926817087266, disk: 0.000945613609072259, delay: 0.000141399238701475}
  checkout:
    arrivalRate: 12.888390663299957
    demands:
      cpu: {serviceTime: 0.020212221599665098, queueing: 1.012128950985653, awaited: 0.9880163975412012}
      disk: {serviceTime: 0.02522805485316645, queueing: 1.012128950985653, awaited: 0.9880163975412012}
