apiVersion: v1
kind: Service
metadata:
  name: hicr-postgres
  labels: {app: hicr-postgres}
spec:
  selector: {app: hicr-postgres}
  ports:
    - {name: postgres, port: 5432}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: hicr-postgres
  labels: {app: hicr-postgres}
spec:
  serviceName: hicr-postgres
  replicas: 1
  selector:
    matchLabels: {app: hicr-postgres}
  template:
    metadata:
      labels: {app: hicr-postgres}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: postgres
          image: postgres:15
          # Terse errors, because the detail of one can quote a row.
          args: [-c, ssl=on, -c, ssl_cert_file=/etc/hicr/database.crt, -c, ssl_key_file=/etc/hicr/database.key, -c, log_error_verbosity=terse]
          env:
            - {name: POSTGRES_USER, value: hicr}
            - {name: POSTGRES_DB, value: hicr}
            - {name: PGDATA, value: /var/lib/postgresql/data/pool}
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef: {name: hicr-database, key: password}
          ports:
            - {name: postgres, containerPort: 5432}
          readinessProbe:
            exec:
              command: [pg_isready, -h, 127.0.0.1, -U, hicr]
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: data, mountPath: /var/lib/postgresql/data}
            - {name: secrets, mountPath: /etc/hicr, readOnly: true}
      volumes:
        - name: secrets
          secret: {secretName: hicr-postgres, defaultMode: 288}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 50Gi}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: hicr-postgres
  labels: {app: hicr-postgres}
spec:
  podSelector:
    matchLabels: {app: hicr-postgres}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app: hicr-seed}
      ports:
        - port: 5432
