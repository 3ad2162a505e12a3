import type { Setting } from '../../../config/pipeline-file/setting.ts';
import type { Origin, Resource, Scope } from '../../../model/origin.ts';
import type { SpanRecord } from '../../../model/span.ts';
import { cloneMap } from '../../../model/value.ts';
import type { ProcessorPlan, RecordStep } from '../../processor.ts';
import { perResource } from '../resource-cache.ts';
import { redactAttributes, redactBody } from './redact.ts';
import { readRules, type Rules } from './rules.ts';

export function configure(settings: Setting): ProcessorPlan {
  const rules = readRules(settings);
  refuseUrlSanitizer(settings.get('url_sanitizer'));
  return {
    traces: () => withOrigin(rules, false, (span) => redactSpan(span, rules)),
    logs: () =>
      withOrigin(rules, true, (log) => {
        redactAttributes(log.attributes, rules, true);
        redactBody(log, rules);
      }),
    metrics: () =>
      withOrigin(rules, false, (metric) => {
        for (const point of metric.data.points) redactAttributes(point.attributes, rules);
      }),
  };
}

function redactSpan(span: SpanRecord, rules: Rules): void {
  redactAttributes(span.attributes, rules);
  for (const event of span.events) redactAttributes(event.attributes, rules);
  if (rules.databases && !rules.isAllowedValue(span.name))
    span.name = rules.databases.forName(span) ?? span.name;
}

/** A step that redacts the record's resource and scope too, each only once. */
function withOrigin<Item extends Origin>(
  rules: Rules,
  isOfLog: boolean,
  redact: (record: Item) => void,
): RecordStep<Item> {
  function redactedCopy<Shared extends Resource>(shared: Shared): Shared {
    const attributes = cloneMap(shared.attributes);
    redactAttributes(attributes, rules, isOfLog);
    return { ...shared, attributes };
  }
  const [resourceFor, scopeFor] = [perResource(redactedCopy<Resource>), perResource(redactedCopy<Scope>)];
  return {
    process(record) {
      record.resource = resourceFor(record.resource);
      record.scope = scopeFor(record.scope);
      redact(record);
      return true;
    },
  };
}

function refuseUrlSanitizer(block: Setting): void {
  block.get('sanitize_span_name').boolean();
  block.get('attributes').strings();
  if (block.get('enabled').boolean()) {
    block.unsupported('Use blocked_values, replace_pattern in a transform processor, or a Collector.');
  }
}
