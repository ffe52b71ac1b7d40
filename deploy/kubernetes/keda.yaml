# Scales a deployment to the replicas that Headroom advises, while its baseline is validated.
# Prometheus must scrape Headroom's /metrics, with the read token as its bearer token.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: web
spec:
  scaleTargetRef: {name: web}
  minReplicaCount: 2
  maxReplicaCount: 40
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus:9090
        query: >-
          max(headroom_required_replicas{system="shop",resource="web-cpu"}
          and on (system) headroom_baseline_validated == 1)
        threshold: "1"
        # Without advice, report an error and not zero, so that nothing is scaled in.
        ignoreNullValues: "false"
