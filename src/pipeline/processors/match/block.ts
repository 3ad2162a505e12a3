import type { Setting } from '../../../config/pipeline-file/setting.ts';
import type { Origin, Scope } from '../../../model/origin.ts';
import { SIGNALS, type RecordOf, type Signal } from '../../../model/signal.ts';
import type { SpanRecord } from '../../../model/span.ts';
import { valueAsString } from '../../../ottl/runtime/stringify.ts';
import { readAttributesMatcher } from './attributes.ts';
import { readMatchType, readTextMatcher, type MatchType } from './text.ts';

type Matcher<Item> = (record: Item) => boolean;

/** An `include` or `exclude` block. */
export interface MatchBlock {
  /** Undefined where the block has no say. */
  matchers: { [S in Signal]: Matcher<RecordOf[S]> | undefined };
  /** By signal, a property that is set and that records of that signal do not have. */
  misfits: { [S in Signal]?: Setting };
}

const KINDS = ['UNSPECIFIED', 'INTERNAL', 'SERVER', 'CLIENT', 'PRODUCER', 'CONSUMER'].map(
  (name) => `SPAN_KIND_${name}`,
);

interface Property {
  key: string;
  signals: readonly Signal[];
  read(setting: Setting, matchType: () => MatchType): Matcher<never>;
}

function textProperty<S extends Signal>(
  key: string,
  signal: S,
  of: (record: RecordOf[S]) => string,
): Property {
  return {
    key,
    signals: [signal],
    read(setting, matchType) {
      const matches = readTextMatcher(setting.stringItems(), matchType());
      return (record) => matches(of(record));
    },
  };
}

const PROPERTIES: Property[] = [
  textProperty('services', 'traces', ({ resource }) =>
    valueAsString(resource.attributes.get('service.name') ?? '<nil-service-name>'),
  ),
  textProperty('span_names', 'traces', (span) => span.name),
  textProperty('log_bodies', 'logs', (log) => valueAsString(log.body)),
  textProperty('log_severity_texts', 'logs', (log) => log.severityText),
  textProperty('metric_names', 'metrics', (metric) => metric.name),
  { key: 'span_kinds', signals: ['traces'], read: readKinds },
  { key: 'log_severity_number', signals: ['logs'], read: readSeverity },
  { key: 'libraries', signals: ['traces', 'logs'], read: readLibraries },
  {
    key: 'attributes',
    signals: ['traces', 'logs'],
    read(setting, matchType) {
      const matches = readAttributesMatcher(setting.list(), matchType);
      return (record: RecordOf['traces' | 'logs']) => matches(record.attributes);
    },
  },
  {
    key: 'resources',
    signals: SIGNALS,
    read(setting, matchType) {
      const matches = readAttributesMatcher(setting.list(), matchType);
      return (record: Origin) => matches(record.resource.attributes);
    },
  },
];

/** A record matches if it matches every property that the block sets. */
export function readMatchBlock(block: Setting): MatchBlock | undefined {
  if (!block.isSet) return undefined;
  const matchType = readMatchType(block);
  const given = PROPERTIES.filter(({ key }) => isGiven(block.get(key))).map((property) => ({
    ...property,
    matches: property.read(block.get(property.key), matchType) as Matcher<unknown>,
  }));
  if (given.length === 0) block.fail(`needs one of ${PROPERTIES.map(({ key }) => key).join(', ')}.`);
  const misfits: MatchBlock['misfits'] = {};
  for (const signal of SIGNALS) {
    const misfit = given.find(({ signals }) => !signals.includes(signal));
    if (misfit) misfits[signal] = block.get(misfit.key);
  }
  const all: Matcher<unknown> = (record) => given.every(({ matches }) => matches(record));
  // The Collector accepts `resources` for metrics, but matches them by name alone.
  const metrics = given.find(({ key }) => key === 'metric_names')?.matches;
  return { matchers: { traces: all, logs: all, metrics }, misfits };
}

/** For a block that can only be about spans. */
export function readSpanMatcher(block: Setting): Matcher<SpanRecord> | undefined {
  const result = readMatchBlock(block);
  result?.misfits.traces?.failAtKey('does not apply to spans.');
  return result?.matchers.traces;
}

function isGiven(setting: Setting): boolean {
  return setting.kind === 'list' ? setting.list().length > 0 : setting.isSet;
}

function readKinds(setting: Setting, matchType: () => MatchType): Matcher<SpanRecord> {
  const items = setting.stringItems();
  if (matchType() === 'strict') for (const item of items) item.oneOf(KINDS.slice(1));
  const verdicts = KINDS.map(readTextMatcher(items, matchType()));
  return (span) => verdicts[span.kind] === true;
}

function readSeverity(setting: Setting): Matcher<RecordOf['logs']> {
  const min = setting.get('min').int() ?? 0;
  const matchUndefined = setting.get('match_undefined').boolean() ?? false;
  return ({ severityNumber }) => (severityNumber === 0 ? matchUndefined : severityNumber >= min);
}

/** As in the Collector, a scope has to match every entry, not just one. */
function readLibraries(setting: Setting, matchType: () => MatchType): Matcher<Origin> {
  const tests = setting.list().flatMap((item) =>
    (['name', 'version'] as const).flatMap((field): Matcher<Scope>[] => {
      const part = item.get(field);
      if (!part.isSet) return field === 'name' && matchType() === 'strict' ? [({ name }) => name === ''] : [];
      const matches = readTextMatcher([part], matchType());
      return [(scope) => matches(scope[field])];
    }),
  );
  return ({ scope }) => tests.every((matches) => matches(scope));
}
