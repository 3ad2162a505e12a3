processors:
  filter:
    trace_conditions:
      - span.attributes["url.path"] == "/health"
      - IsMatch(span.name, "^middleware - ")
  transform:
    trace_statements:
      - delete_key(span.attributes, "user.email")
      - replace_pattern(span.attributes["url.query"], "token=[^&]*", "token=REDACTED")
      - set(span.attributes["alert"], true) where span.attributes["http.response.status_code"] == 500
