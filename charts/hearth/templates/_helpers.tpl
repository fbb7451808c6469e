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

{{/* What `hearth operator --config` reads. */}}
{{- define "hearth.settings" -}}
image: {{ .Values.jobs.image | default (printf "%s/spark:%s" .Values.image.repository (include "hearth.tag" .)) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
namespace: {{ .Release.Namespace | quote }}
lease: {{ include "hearth.name" . }}
watch: {{ toJson .Values.watchNamespaces }}
podSecurityContext: {{ toJson .Values.podSecurityContext }}
allowedEndpoints: {{ toJson .Values.checkpoint.allowedEndpoints }}
cleanupSeconds: {{ int .Values.checkpoint.cleanupSeconds }}
{{- if .Values.checkpoint.storage }}
storage: {{ toJson .Values.checkpoint.storage }}
{{- else if .Values.trialS3.enabled }}
storage:
  s3:
    endpoint: http://{{ include "hearth.name" . }}-s3.{{ .Release.Namespace }}.svc:8333
    bucket: checkpoints
    credentialsSecret: {{ include "hearth.name" . }}-s3
{{- end }}
{{- end }}
