{{- /* A template, because Helm never upgrades what lies in crds/. It is annotated to outlive the release. */}}
{{- if .Values.installCRD }}
{{ .Files.Get "files/crd.yaml" }}
{{- end }}
