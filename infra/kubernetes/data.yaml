# Every worker reads and writes the same files, so this needs a shared file system such as NFS, CephFS or Lustre.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: data
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 2Ti
