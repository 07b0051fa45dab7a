# First: hicr pool init deploy/k8s/base/secrets --hosts NAME. Then: kubectl apply -k deploy/k8s/base
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: hicr
resources:
  - namespace.yaml
  - seeds.yaml
  - nodes.yaml
  - postgres.yaml
  - network.yaml
images:
  - name: hicr
    newName: registry.example.org/hicr
    newTag: 0.6.0
configMapGenerator:
  - name: hicr-cluster
    literals:
      - HICR_SEEDS=hicr-seed-0.hicr-seeds:4053,hicr-seed-1.hicr-seeds:4053,hicr-seed-2.hicr-seeds:4053
      - HICR_SECRETS=/etc/hicr
      - HICR_BIND=0.0.0.0
# Each role gets only what it needs. The authority's key and the tokens themselves never enter the cluster.
secretGenerator:
  - name: hicr-node
    files: [secrets/ca.crt, secrets/member.crt, secrets/member.key]
  - name: hicr-seed
    files: [secrets/ca.crt, secrets/member.crt, secrets/member.key, secrets/https.crt, secrets/https.key, secrets/admin.sha256, secrets/monitor.sha256]
  - name: hicr-postgres
    files: [secrets/database.crt, secrets/database.key]
  - name: hicr-database
    files: [password=secrets/database.password]
    literals:
      - url=postgres://hicr@hicr-postgres:5432/hicr?sslmode=verify-full&sslrootcert=/etc/hicr/ca.crt
