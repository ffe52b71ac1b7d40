# Build it with deploy/Dockerfile, and push it to your registry.
image: headroom:0.1.0

prometheus: http://prometheus-operated.monitoring:9090
# Empty to deliver no alerts. Use this or prometheusRule, not both.
alertmanager: ""

# A secret with the keys "read" and "write", which hold the two tokens.
tokenSecret: headroom-tokens

# The contents of a headroom.yaml. Without any, systems are discovered.
config: {}
extraArgs: []

kafka:
  # Empty for the embedded broker, which takes one replica and a volume.
  bootstrapServers: ""
replicas: 1
volume:
  size: 10Gi
  storageClass: ""

resources:
  requests: {cpu: 500m, memory: 1536Mi}
  limits: {memory: 1536Mi}

# kube-prometheus-stack selects monitors and rules by the label release, with the name of its own release.
monitoringLabels: {}
serviceMonitor: false
prometheusRule: false
grafanaDashboard: false
