# The base with a PostgreSQL that somebody else runs. Set its address and its network here, and put its password (with no
# line end) and its authority's certificate in secrets/password and secrets/postgres-ca.crt beside this file.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: hicr
resources:
  - ../../base
secretGenerator:
  - name: hicr-database
    behavior: replace
    files: [secrets/password]
    literals:
      - url=postgres://hicr@postgres.example.org:5432/hicr?sslmode=verify-full&sslrootcert=/etc/hicr/postgres-ca.crt
  - name: hicr-seed
    behavior: merge
    files: [secrets/postgres-ca.crt]
patches:
  - target: {kind: NetworkPolicy, name: hicr-seed}
    patch: |
      - {op: replace, path: /spec/egress/0/to, value: [{ipBlock: {cidr: 192.0.2.0/24}}]}
  - target: {name: hicr-postgres}
    patch: |
      $patch: delete
      apiVersion: v1
      kind: Any
      metadata: {name: any}
