apiVersion: apps/v1
kind: Deployment
metadata:
  name: terrane
  labels: {app.kubernetes.io/name: terrane}
spec:
  # The number of replicas is the autoscaler's.
  selector:
    matchLabels: {app.kubernetes.io/name: terrane}
  strategy:
    rollingUpdate: {maxUnavailable: 0}
  template:
    metadata:
      labels: {app.kubernetes.io/name: terrane}
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      # A Service named terrane would otherwise set TERRANE_PORT to a tcp:// address.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 15
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: terrane}
      containers:
        - name: terrane
          image: terrane
          ports:
            - {name: http, containerPort: 8080}
          env:
            - {name: TERRANE_CACHE_MB, value: "256"}
          resources:
            # The server starts one worker for each core of its CPU limit.
            requests: {cpu: "1", memory: 512Mi}
            limits: {cpu: "2", memory: 512Mi}
          readinessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 2
          livenessProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 10
            timeoutSeconds: 3
          lifecycle:
            # Keeps serving until the Service has dropped the pod. Needs Kubernetes 1.30.
            preStop:
              sleep: {seconds: 5}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
