apiVersion: v1
kind: Service
metadata:
  name: terrane
  labels: {app.kubernetes.io/name: terrane}
spec:
  selector: {app.kubernetes.io/name: terrane}
  ports:
    - {name: http, port: 80, targetPort: http}
