apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: terrane
  labels: {app.kubernetes.io/name: terrane}
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: terrane}
  minReplicas: 2
  maxReplicas: 20
  metrics:
    # Of the CPU request, which is half of the limit, so a pod can take a burst while others start.
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 80}
