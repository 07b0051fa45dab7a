# Nothing goes in or out but what the other policies allow.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: closed
spec:
  podSelector: {}
  policyTypes: [Ingress, Egress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: hicr-members
spec:
  podSelector: &members
    matchExpressions:
      - {key: app, operator: In, values: [hicr-seed, hicr-node]}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector: *members
      ports:
        - port: 4053
  egress:
    - to:
        - podSelector: *members
      ports:
        - port: 4053
    - to:
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: kube-system}
      ports:
        - {port: 53, protocol: UDP}
        - {port: 53, protocol: TCP}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: hicr-seed
spec:
  podSelector:
    matchLabels: {app: hicr-seed}
  policyTypes: [Ingress, Egress]
  ingress:
    - ports:
        - port: 8053
  egress:
    - to:
        - podSelector:
            matchLabels: {app: hicr-postgres}
      ports:
        - port: 5432
