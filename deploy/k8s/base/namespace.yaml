apiVersion: v1
kind: Namespace
metadata:
  name: hicr
  labels:
    pod-security.kubernetes.io/enforce: restricted
