apiVersion: apps/v1
kind: Deployment
metadata:
  name: hicr-node
spec:
  selector:
    matchLabels: {app: hicr-node}
  template:
    metadata:
      labels: {app: hicr-node}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: node
          image: hicr
          args: [node, --listen, "$(POD_IP):4053", --health, "http://0.0.0.0:8054"]
          envFrom:
            - configMapRef: {name: hicr-cluster}
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: HICR_THREADS
              valueFrom:
                resourceFieldRef: {resource: requests.cpu, divisor: "1"}
          ports:
            - {name: cluster, containerPort: 4053}
            - {name: health, containerPort: 8054}
          startupProbe:
            httpGet: {path: /healthz, port: health}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: health}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: health}
            timeoutSeconds: 5
          # A thread for each core requested. A limit on the processor would throttle heartbeats along with the work.
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: secrets, mountPath: /etc/hicr, readOnly: true}
      volumes:
        - name: secrets
          secret: {secretName: hicr-node, defaultMode: 288}
---
# Nodes are busy exactly while items wait, so their load stands in for the length of the queue.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: hicr-node
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: hicr-node}
  minReplicas: 2
  maxReplicas: 64
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 50}
  behavior:
    scaleDown:
      stabilizationWindowSeconds: 300
