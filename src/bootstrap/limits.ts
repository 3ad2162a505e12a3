import type { Values } from '../config/variables/index.ts';
import type { AttributeLimits } from '../tracing/attributes.ts';
import type { SpanLimits } from '../tracing/settings.ts';

export function spanLimitsOf(values: Values): SpanLimits {
  const general = values.OTEL_ATTRIBUTE_COUNT_LIMIT;
  const valueLength =
    values.OTEL_SPAN_ATTRIBUTE_VALUE_LENGTH_LIMIT ?? values.OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT;
  return {
    span: { count: values.OTEL_SPAN_ATTRIBUTE_COUNT_LIMIT ?? general, valueLength },
    event: {
      count:
        values.OTEL_EVENT_ATTRIBUTE_COUNT_LIMIT ??
        values.OTEL_SPAN_ATTRIBUTE_PER_EVENT_COUNT_LIMIT ??
        general,
      valueLength,
    },
    link: {
      count:
        values.OTEL_LINK_ATTRIBUTE_COUNT_LIMIT ?? values.OTEL_SPAN_ATTRIBUTE_PER_LINK_COUNT_LIMIT ?? general,
      valueLength,
    },
    eventCount: values.OTEL_SPAN_EVENT_COUNT_LIMIT,
    linkCount: values.OTEL_SPAN_LINK_COUNT_LIMIT,
  };
}

export function logLimitsOf(values: Values): AttributeLimits {
  return {
    count: values.OTEL_LOGRECORD_ATTRIBUTE_COUNT_LIMIT ?? values.OTEL_ATTRIBUTE_COUNT_LIMIT,
    valueLength:
      values.OTEL_LOGRECORD_ATTRIBUTE_VALUE_LENGTH_LIMIT ?? values.OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT,
  };
}
