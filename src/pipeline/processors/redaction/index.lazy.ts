import type { Setting } from '../../../config/pipeline-file/setting.ts';
import type { Origin, Resource, Scope } from '../../../model/origin.ts';
import { cloneMap } from '../../../model/value.ts';
import type { ProcessorPlan, RecordStep } from '../../processor.ts';
import { perResource } from '../resource-cache.ts';
import { redactAttributes, redactBody } from './redact.ts';
import { readRules } from './rules.ts';

const DATABASES = ['sql', 'redis', 'valkey', 'memcached', 'mongo', 'opensearch', 'es'];

export function configure(settings: Setting): ProcessorPlan {
  const rules = readRules(settings);
  refuseSanitizers(settings);

  function redactedCopy<Shared extends Resource>(shared: Shared): Shared {
    const attributes = cloneMap(shared.attributes);
    redactAttributes(attributes, rules);
    return { ...shared, attributes };
  }
  const [resourceFor, scopeFor] = [perResource(redactedCopy<Resource>), perResource(redactedCopy<Scope>)];

  function step<Item extends Origin>(redact: (record: Item) => void): () => RecordStep<Item> {
    return () => ({
      process(record) {
        record.resource = resourceFor(record.resource);
        record.scope = scopeFor(record.scope);
        redact(record);
        return true;
      },
    });
  }

  return {
    traces: step((span) => {
      redactAttributes(span.attributes, rules);
      for (const event of span.events) redactAttributes(event.attributes, rules);
    }),
    logs: step((log) => {
      redactAttributes(log.attributes, rules);
      redactBody(log, rules);
    }),
    metrics: step((metric) => {
      for (const point of metric.data.points) redactAttributes(point.attributes, rules);
    }),
  };
}

function refuseSanitizers(settings: Setting): void {
  const [urls, databases] = [settings.get('url_sanitizer'), settings.get('db_sanitizer')];
  for (const block of [urls, databases]) block.get('sanitize_span_name').boolean();
  for (const block of [urls, ...DATABASES.map((name) => databases.get(name))]) {
    block.get('attributes').strings();
    if (block.get('enabled').boolean()) {
      block.unsupported('Use blocked_values or replace_pattern in a transform processor, or a Collector.');
    }
  }
}
