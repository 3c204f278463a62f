apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: faintline
resources: [namespace.yaml, data.yaml, worker.yaml]

# Point these at your registry and your Temporal cluster.
images:
  - { name: faintline, newName: registry.example.org/faintline, newTag: 0.1.0 }
configMapGenerator:
  - name: temporal
    literals:
      - TEMPORAL_ADDRESS=temporal-frontend.temporal:7233
      - TEMPORAL_NAMESPACE=faintline
