services:
  collector:
    image: otel/opentelemetry-collector:0.165.0
    command: [--config=/etc/collector.yaml]
    environment:
      LISTEN_HOST: collector
    volumes: [./collector.yaml:/etc/collector.yaml:ro]
    ports: ['127.0.0.1:4317:4317', '127.0.0.1:4318:4318']
    depends_on: [jaeger, tempo]

  jaeger:
    image: jaegertracing/jaeger:2.12.0
    ports: ['127.0.0.1:16686:16686']

  tempo:
    image: grafana/tempo:2.9.0
    command: [-config.file=/etc/tempo.yaml]
    volumes: [./tempo.yaml:/etc/tempo.yaml:ro]
    ports: ['127.0.0.1:3200:3200']
