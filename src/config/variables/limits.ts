import { integer, variable, type Variable } from './types.ts';

function count(description: string): Variable<number> {
  return variable(integer(0), 128, description);
}

function override(description: string, general: string): Variable<number | undefined> {
  return variable(integer(0), undefined, description, `\`OTEL_ATTRIBUTE_${general}_LIMIT\``);
}

export const limitVariables = {
  OTEL_ATTRIBUTE_COUNT_LIMIT: count('Attributes on one record.'),
  OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT: variable(integer(0), Infinity, 'Longer values are cut.', 'no limit'),
  OTEL_SPAN_ATTRIBUTE_COUNT_LIMIT: override('Attributes on a span.', 'COUNT'),
  OTEL_SPAN_ATTRIBUTE_VALUE_LENGTH_LIMIT: override('Value length on a span.', 'VALUE_LENGTH'),
  OTEL_SPAN_EVENT_COUNT_LIMIT: count('Events on a span; the oldest go first.'),
  OTEL_SPAN_LINK_COUNT_LIMIT: count('Links on a span; the oldest go first.'),
  OTEL_EVENT_ATTRIBUTE_COUNT_LIMIT: override('Attributes on a span event.', 'COUNT'),
  OTEL_LINK_ATTRIBUTE_COUNT_LIMIT: override('Attributes on a span link.', 'COUNT'),
  OTEL_SPAN_ATTRIBUTE_PER_EVENT_COUNT_LIMIT: override("Upstream's name for the event limit.", 'COUNT'),
  OTEL_SPAN_ATTRIBUTE_PER_LINK_COUNT_LIMIT: override("Upstream's name for the link limit.", 'COUNT'),
  OTEL_LOGRECORD_ATTRIBUTE_COUNT_LIMIT: override('Attributes on a log record.', 'COUNT'),
  OTEL_LOGRECORD_ATTRIBUTE_VALUE_LENGTH_LIMIT: override('Value length on a log record.', 'VALUE_LENGTH'),
};
