apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: faintline-worker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: faintline-worker }
      annotations:
        prometheus.io/scrape: 'true'
        prometheus.io/port: '9464'
    spec:
      automountServiceAccountToken: false
      # Longer than --grace, so that work in flight can finish.
      terminationGracePeriodSeconds: 75
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: faintline
          # Node counts the cores of the host, not of the pod, so --threads must match the request.
          args: [worker, --threads, '8', --memory, 6G, --metrics, '0.0.0.0:9464', --grace, '60']
          resources:
            requests: { cpu: '8', memory: 8Gi }
            limits: { memory: 8Gi }
          envFrom:
            - configMapRef: { name: temporal }
            - secretRef: { name: temporal, optional: true }
          ports:
            - { name: metrics, containerPort: 9464 }
          readinessProbe:
            httpGet: { path: /metrics, port: metrics }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: data
          persistentVolumeClaim: { claimName: data }
        - name: tmp
          emptyDir: {}
