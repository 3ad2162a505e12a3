processors:
  filter:
    error_mode: ignore
    trace_conditions:
      - span.attributes["url.path"] == "/healthz"
      - IsMatch(span.name, "^OPTIONS")
  transform:
    error_mode: ignore
    trace_statements:
      - delete_key(span.attributes, "user_agent.original")
      - set(span.attributes["tier"], "gold") where span.attributes["http.route"] == "/checkout"
      - replace_pattern(span.attributes["url.query"], "token=[^&]*", "token=***")
