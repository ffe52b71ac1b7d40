{{- $embedded := not .Values.kafka.bootstrapServers }}
{{- if and $embedded (gt (int .Values.replicas) 1) }}
{{- fail "The embedded broker serves one replica. Set kafka.bootstrapServers to run more." }}
{{- end }}
apiVersion: apps/v1
kind: {{ if $embedded }}StatefulSet{{ else }}Deployment{{ end }}
metadata:
  name: {{ .Release.Name }}
  labels: {{- include "headroom.labels" . | nindent 4 }}
spec:
  replicas: {{ .Values.replicas }}
  selector:
    matchLabels: {{- include "headroom.labels" . | nindent 6 }}
  template:
    metadata:
      labels: {{- include "headroom.labels" . | nindent 8 }}
      annotations:
        checksum/config: {{ toYaml .Values.config | sha256sum | quote }}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: {runAsNonRoot: true, runAsUser: 9740, fsGroup: 9740, seccompProfile: {type: RuntimeDefault}}
      terminationGracePeriodSeconds: 40
      containers:
        - name: headroom
          image: {{ .Values.image | quote }}
          args:
            - run
            - --listen=0.0.0.0:9740
            - --data-dir=/data
            - {{ printf "--prometheus=%s" .Values.prometheus | quote }}
            {{- with .Values.kafka.bootstrapServers }}
            - {{ printf "--kafka=%s" . | quote }}
            {{- end }}
            {{- with .Values.alertmanager }}
            - {{ printf "--alertmanager=%s" . | quote }}
            {{- end }}
            {{- if .Values.config }}
            - --config=/config/headroom.yaml
            {{- end }}
            {{- range .Values.extraArgs }}
            - {{ . | quote }}
            {{- end }}
          env:
            - {name: HEADROOM_READ_TOKEN_FILE, value: /tokens/read}
            - {name: HEADROOM_WRITE_TOKEN_FILE, value: /tokens/write}
          ports: [{name: http, containerPort: 9740}]
          startupProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 2, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /healthz, port: http}, periodSeconds: 10, timeoutSeconds: 5}
          readinessProbe: {httpGet: {path: /readyz, port: http}, periodSeconds: 5, failureThreshold: 6}
          resources: {{- toYaml .Values.resources | nindent 12 }}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
            - {name: tokens, mountPath: /tokens, readOnly: true}
            {{- if .Values.config }}
            - {name: config, mountPath: /config, readOnly: true}
            {{- end }}
      volumes:
        - {name: tmp, emptyDir: {}}
        - {name: tokens, secret: {secretName: {{ .Values.tokenSecret | quote }}}}
        {{- if not $embedded }}
        - {name: data, emptyDir: {}}
        {{- end }}
        {{- if .Values.config }}
        - {name: config, configMap: {name: {{ .Release.Name }}}}
        {{- end }}
  {{- if $embedded }}
  serviceName: {{ .Release.Name }}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        resources: {requests: {storage: {{ .Values.volume.size | quote }}}}
        {{- with .Values.volume.storageClass }}
        storageClassName: {{ . | quote }}
        {{- end }}
  {{- end }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ .Release.Name }}
  labels: {{- include "headroom.labels" . | nindent 4 }}
spec:
  selector: {{- include "headroom.labels" . | nindent 4 }}
  ports: [{name: http, port: 9740, targetPort: http}]
{{- with .Values.config }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $.Release.Name }}
data:
  headroom.yaml: {{ toYaml . | quote }}
{{- end }}
