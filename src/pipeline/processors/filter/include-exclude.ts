// The filter processor's oldest settings, from before OTTL.
import type { Setting } from '../../../config/pipeline-file/setting.ts';
import type { LogRecord } from '../../../model/log.ts';
import type { MetricRecord } from '../../../model/metric.ts';
import type { RecordOf, Signal } from '../../../model/signal.ts';
import { valueAsString } from '../../../ottl/runtime/stringify.ts';
import { readAttributesMatcher } from '../match/attributes.ts';
import { readSpanMatcher } from '../match/block.ts';
import { readMatchType, readTextMatcher, type MatchType } from '../match/text.ts';
import type { DropCondition } from './step.ts';

type Matcher<Item> = (record: Item) => boolean;
type Side = 'include' | 'exclude';

const FORMS = {
  traces: { key: 'spans', context: 'span', read: readSpanMatcher },
  logs: { key: 'logs', context: 'log', read: readLogMatcher },
  metrics: { key: 'metrics', context: 'metric', read: readMetricMatcher },
} as const;

const SEVERITIES = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL'].flatMap((name) => [
  name,
  `${name}2`,
  `${name}3`,
  `${name}4`,
]);

export function readIncludeExclude(settings: Setting, signal: Signal): DropCondition[] {
  const { key, context, read } = FORMS[signal];
  return (['include', 'exclude'] as const).flatMap((side): DropCondition[] => {
    const matches = read(settings.get(key).get(side), side) as Matcher<RecordOf[Signal]> | undefined;
    if (!matches) return [];
    return [
      {
        text: `${key}.${side}`,
        context,
        compile: () => (record) => matches(record) === (side === 'exclude'),
      },
    ];
  });
}

function readLogMatcher(block: Setting): Matcher<LogRecord> | undefined {
  const matchType = readMatchType(block);
  const tests = [
    ...byAttributes(block.get('resource_attributes'), matchType, (log: LogRecord) => log.resource),
    ...byAttributes(block.get('record_attributes'), matchType, (log: LogRecord) => log),
    ...byText(block.get('severity_texts'), matchType, (log: LogRecord) => log.severityText),
    ...byText(block.get('bodies'), matchType, (log: LogRecord) => valueAsString(log.body)),
    ...bySeverity(block.get('severity_number')),
  ];
  return tests.length > 0 ? (log) => tests.every((test) => test(log)) : undefined;
}

function readMetricMatcher(block: Setting, side: Side): Matcher<MetricRecord> | undefined {
  block.get('expressions').unsupported('Write the expressions in OTTL, under metric_conditions.');
  const matchType = readMatchType(block);
  const tests = [
    ...byAttributes(block.get('resource_attributes'), matchType, (metric: MetricRecord) => metric.resource),
    ...byText(block.get('metric_names'), matchType, (metric: MetricRecord) => metric.name),
  ];
  // The Collector filters by resource and by name one after the other, so either one can exclude.
  const combine = side === 'include' ? 'every' : 'some';
  return tests.length > 0 ? (metric) => tests[combine]((test) => test(metric)) : undefined;
}

function byAttributes<Item>(
  list: Setting,
  matchType: () => MatchType,
  holderOf: (record: Item) => Pick<LogRecord, 'attributes'>,
): Matcher<Item>[] {
  if (list.list().length === 0) return [];
  const matches = readAttributesMatcher(list.list(), matchType);
  return [(record) => matches(holderOf(record).attributes)];
}

function byText<Item>(
  list: Setting,
  matchType: () => MatchType,
  textOf: (record: Item) => string,
): Matcher<Item>[] {
  if (list.stringItems().length === 0) return [];
  const matches = readTextMatcher(list.stringItems(), matchType());
  return [(record) => matches(textOf(record))];
}

function bySeverity(block: Setting): Matcher<LogRecord>[] {
  const matchesUndefined = block.get('match_undefined').boolean() ?? false;
  const name = block.get('min').string();
  if (!block.isSet) return [];
  const least = /^\d+$/.test(name ?? '') ? Number(name) : SEVERITIES.indexOf(name?.toUpperCase() ?? '') + 1;
  if (name && (least < 1 || least > SEVERITIES.length))
    block.get('min').fail('expected a severity such as WARN, or "1" to "24".');
  return [({ severityNumber }) => (severityNumber === 0 ? matchesUndefined : severityNumber >= least)];
}
