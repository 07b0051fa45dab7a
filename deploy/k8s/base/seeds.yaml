# Gives each seed a lasting name. A seed is ready only once it has met the others, so names are published before that.
apiVersion: v1
kind: Service
metadata:
  name: hicr-seeds
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: hicr-seed}
  ports:
    - {name: cluster, port: 4053}
---
# The API. Whatever brings users here must pass TLS through, or encrypt again.
apiVersion: v1
kind: Service
metadata:
  name: hicr
spec:
  selector: {app: hicr-seed}
  ports:
    - {name: https, port: 8053}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: hicr-seed
spec:
  serviceName: hicr-seeds
  replicas: 3
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app: hicr-seed}
  template:
    metadata:
      labels: {app: hicr-seed}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: hicr-seed}
      containers:
        - name: seed
          image: hicr
          args: [seed, --listen, "$(POD_NAME).hicr-seeds:4053", --http, "https://0.0.0.0:8053"]
          envFrom:
            - configMapRef: {name: hicr-cluster}
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - name: HICR_DATABASE
              valueFrom:
                secretKeyRef: {name: hicr-database, key: url}
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef: {name: hicr-database, key: password}
          ports:
            - {name: cluster, containerPort: 4053}
            - {name: https, containerPort: 8053}
          startupProbe:
            httpGet: {path: /healthz, port: https, scheme: HTTPS}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /healthz, port: https, scheme: HTTPS}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: https, scheme: HTTPS}
            periodSeconds: 5
            timeoutSeconds: 5
          # No limit on the processor, because a throttled seed misses heartbeats.
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: secrets, mountPath: /etc/hicr, readOnly: true}
      volumes:
        - name: secrets
          secret: {secretName: hicr-seed, defaultMode: 288}
---
# Two of the three seeds keep the pool working.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: hicr-seed
spec:
  minAvailable: 2
  selector:
    matchLabels: {app: hicr-seed}
