# Four network volumes behind one link, which backups keep 10% busy. A volume stays busy while it
# waits for the link, so the volumes look full when the link is to blame.
version: 1
resources:
  cpu: {servers: 4}
  link: {kind: path, background: 0.1}
  data1: {attachment: {through: link, transferShare: 0.6}}
  data2: {attachment: {through: link, transferShare: 0.6}}
  data3: {attachment: {through: link, transferShare: 0.6}}
  log: {attachment: {through: link, transferShare: 0.8}}
workloads:
  queries:
    arrivalRate: 80
    demands: {cpu: 10ms, data1: 3ms, data2: 3ms, data3: 3ms, log: 2ms}
