version: 1
resources:
  cpu: {servers: 4}
  disk: {background: 0.0011555529921734285}
  delay: {kind: delay}
workloads:
  browse:
    arrivalRate: 7.511696299158328
    demands: {cpu: 0.029905609374249385, disk: 0.0009289610103548242, delay: 0.0001919852817381249}
  checkout:
    arrivalRate: 12.888390663299957
    demands:
      cpu: {serviceTime: 0.02027242144777606, queueing: 1.0120717175718386, awaited: 0.9880722706086472}
      disk: {serviceTime: 0.025125498610588912, queueing: 1.0120717175718386, awaited: 0.9880722706086472}
