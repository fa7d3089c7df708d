# A campaign on Kubernetes: a coordinator with a volume, and workers that scale. docs/containers.md has the commands.
# It needs the image, the secret release-actors-key and the config map release-actors-plan of plans and data.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: release-actors-studies
spec:
  # SQLite needs a block device: do not choose a storage class on NFS or SMB.
  accessModes: [ReadWriteOnce]
  resources:
    requests:
      storage: 10Gi
---
apiVersion: v1
kind: Service
metadata:
  name: release-actors-coordinator
spec:
  selector:
    app.kubernetes.io/name: release-actors
    app.kubernetes.io/component: coordinator
  ports:
    - name: cluster
      port: 4053
---
# A job, since a campaign ends. A pod that is evicted or crashes is replaced, and the campaign resumes.
apiVersion: batch/v1
kind: Job
metadata:
  name: release-actors-coordinator
spec:
  backoffLimit: 5
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions:
          - type: DisruptionTarget
            status: "True"
      # A bad plan will not get better.
      - action: FailJob
        onExitCodes:
          operator: In
          values: [2]
  template:
    metadata:
      labels:
        app.kubernetes.io/name: release-actors
        app.kubernetes.io/component: coordinator
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: coordinator
          image: release-actors:1.0.0
          args: [study, run, /plans, --out, /data/campaign]
          env:
            - { name: RELEASE_ACTORS_LISTEN, value: "0.0.0.0:4053" }
            - { name: RELEASE_ACTORS_ADVERTISE, value: release-actors-coordinator }
            - { name: RELEASE_ACTORS_THREADS, value: "0" }
            - { name: RELEASE_ACTORS_KEY, value: /keys/cluster.key }
          envFrom:
            - secretRef: { name: release-actors-logs, optional: true }
          ports:
            - { name: cluster, containerPort: 4053 }
          # It listens once it has checked every plan and fitted its data, which may take a while.
          startupProbe:
            tcpSocket: { port: cluster }
            periodSeconds: 5
            failureThreshold: 120
          readinessProbe:
            tcpSocket: { port: cluster }
          livenessProbe:
            exec:
              command: [dotnet, /app/ReleaseActors.dll, study, status, /data/campaign]
            periodSeconds: 60
            timeoutSeconds: 30
          resources:
            requests: { cpu: "1", memory: 512Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: key, mountPath: /keys, readOnly: true }
            - { name: plan, mountPath: /plans, readOnly: true }
            - { name: studies, mountPath: /data }
            - { name: scratch, mountPath: /tmp }
      volumes:
        - name: key
          secret: { secretName: release-actors-key, defaultMode: 288 } # 0440
        - name: plan
          configMap: { name: release-actors-plan }
        - name: studies
          persistentVolumeClaim: { claimName: release-actors-studies }
        - name: scratch
          emptyDir: {}
---
# Workers may come and go at any time. Between campaigns they wait for the next coordinator.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: release-actors-worker
spec:
  replicas: 2
  # Only workers of the coordinator's own build are admitted, so there is no use in running two builds at once.
  strategy: { type: Recreate }
  selector:
    matchLabels:
      app.kubernetes.io/name: release-actors
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: release-actors
        app.kubernetes.io/component: worker
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: release-actors:1.0.0
          args: [worker, --stay]
          env:
            - { name: RELEASE_ACTORS_JOIN, value: "release-actors-coordinator:4053" }
            - { name: RELEASE_ACTORS_LISTEN, value: "0.0.0.0:4053" }
            - { name: RELEASE_ACTORS_THREADS, value: "1" }
            - { name: RELEASE_ACTORS_KEY, value: /keys/cluster.key }
          envFrom:
            - secretRef: { name: release-actors-logs, optional: true }
          ports:
            - { name: cluster, containerPort: 4053 }
          # A worker listens only while it has a coordinator, so ready means at work.
          readinessProbe:
            tcpSocket: { port: cluster }
          resources:
            requests: { cpu: "1", memory: 256Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: key, mountPath: /keys, readOnly: true }
            - { name: scratch, mountPath: /tmp }
      volumes:
        - name: key
          secret: { secretName: release-actors-key, defaultMode: 288 } # 0440
        - name: scratch
          emptyDir: {}
---
# Scale this to 1 to reach the volume once the job has ended, for `study export` and `kubectl cp`.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: release-actors-results
spec:
  replicas: 0
  selector:
    matchLabels:
      app.kubernetes.io/name: release-actors
      app.kubernetes.io/component: results
  template:
    metadata:
      labels:
        app.kubernetes.io/name: release-actors
        app.kubernetes.io/component: results
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 1
      securityContext:
        runAsNonRoot: true
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: results
          image: release-actors:1.0.0
          command: [sleep, infinity]
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: studies, mountPath: /data }
      volumes:
        - name: studies
          persistentVolumeClaim: { claimName: release-actors-studies }
