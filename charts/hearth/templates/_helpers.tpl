{{- define "hearth.name" -}}
{{ ternary .Release.Name (printf "%s-hearth" .Release.Name) (contains "hearth" .Release.Name) | trunc 52 | trimSuffix "-" }}
{{- end }}

{{- define "hearth.tag" -}}
{{ .Values.image.tag | default .Chart.AppVersion }}
{{- end }}

{{- define "hearth.labels" -}}
app.kubernetes.io/name: hearth
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "hearth.containerSecurity" -}}
allowPrivilegeEscalation: false
readOnlyRootFilesystem: true
capabilities:
  drop: [ALL]
{{- end }}

{{- define "hearth.operatorImage" -}}
{{ printf "%s/operator:%s" .Values.image.repository (include "hearth.tag" .) | quote }}
{{- end }}

{{- define "hearth.sparkImage" -}}
{{ .Values.jobs.image | default (printf "%s/spark:%s" .Values.image.repository (include "hearth.tag" .)) | quote }}
{{- end }}

{{- /* The metadata of an object that Prometheus or Grafana picks up by its labels. */}}
{{- define "hearth.monitoringMetadata" -}}
name: {{ include "hearth.name" . }}
namespace: {{ .Release.Namespace | quote }}
labels: {{ merge (include "hearth.labels" . | fromYaml) (dig "monitoring" "labels" dict .Values.AsMap) | toJson }}
{{- end }}

{{- define "hearth.nodeSelector" -}}
{{- $selector := deepCopy (.Values.operator.nodeSelector | default dict) }}
{{- with .Values.image.architecture }}
{{- $selector = merge $selector (dict "kubernetes.io/arch" .) }}
{{- end }}
{{- toJson $selector }}
{{- end }}

{{- define "hearth.trialKeys" -}}
{{ .Values.trialS3.credentialsSecret | default (printf "%s-s3" (include "hearth.name" .)) }}
{{- end }}

{{/* What `hearth operator --config` reads. */}}
{{- define "hearth.settings" -}}
image: {{ include "hearth.sparkImage" . }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
namespace: {{ .Release.Namespace | quote }}
lease: {{ include "hearth.name" . }}
watch: {{ toJson .Values.watchNamespaces }}
podSecurityContext: {{ toJson .Values.podSecurityContext }}
allowedEndpoints: {{ toJson .Values.checkpoint.allowedEndpoints }}
cleanupSeconds: {{ int .Values.checkpoint.cleanupSeconds }}
{{- with .Values.image.architecture }}
architecture: {{ quote . }}
{{- end }}
{{- if (.Values.history).enabled }}
historyUrl: {{ .Values.history.url | default (printf "http://%s-history.%s.svc:18080" (include "hearth.name" .) .Release.Namespace) | quote }}
{{- end }}
{{- if ((.Values.pool).storage) }}
pool: {{ toJson .Values.pool }}
{{- end }}
{{- if .Values.checkpoint.storage }}
storage: {{ toJson .Values.checkpoint.storage }}
{{- else if .Values.trialS3.enabled }}
storage:
  s3:
    endpoint: http://{{ include "hearth.name" . }}-s3.{{ .Release.Namespace }}.svc:8333
    bucket: checkpoints
    credentialsSecret: {{ include "hearth.trialKeys" . | quote }}
{{- end }}
{{- end }}
