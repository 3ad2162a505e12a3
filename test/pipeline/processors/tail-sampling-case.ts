// Traces of many shapes, and the running of tail_sampling on them in the real Collector and here.
import { createHash } from 'node:crypto';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fromOtlpJson, fromOtlpObject } from '../../../src/model/otlp-json/index.ts';
import { PROCESSORS } from '../../../src/pipeline/processors/catalogue.ts';
import { startCollector } from '../../reference/collector.ts';
import { span as richSpan } from '../../reference/fixtures.ts';
import { double, spanFixture } from '../../reference/otlp-builders.ts';
import { LOAD_ERROR, NOTHING, PANIC } from '../../reference/outcome.ts';
import type { RecordedCase } from '../../reference/recorded-case.ts';
import { readSettings } from '../../support/settings.ts';

const START = 1_700_000_000_000_000_000n;
const lasting = (millis: number, from = 0) => ({
  startTimeUnixNano: START + BigInt(from * 1e6),
  endTimeUnixNano: START + BigInt((from + millis) * 1e6),
});

/** A trace whose spans all bear its name. */
function trace(name: string, spans: object[] = [{}], resource: object = {}) {
  const traceId = createHash('md5').update(name).digest('hex');
  const records = spans.map((span, index) => ({
    traceId,
    spanId: `${index + 1}`.padStart(16, '0'),
    name,
    ...lasting(1),
    ...span,
  }));
  const surroundings = { resource: { attributes: resource }, scope: { name: 'library' } };
  return spanFixture(name, records, surroundings).input.resourceSpans[0];
}
const having = (value: unknown) => ({ attributes: { key: value } });
const alike = (count: number, spans?: object[]) =>
  Array.from({ length: count }, (_, index) => trace(`t${`${index}`.padStart(3, '0')}`, spans));

const INPUTS = {
  values: [
    trace('none'),
    ...Object.entries({ a: 'a', ab: 'ab', blank: '', digits: '5', five: 5, zero: 0, minus: -3, ten: 10 })
      .concat(Object.entries({ double: double(5), yes: true, no: false, long: 2n ** 62n + 1n }))
      .map(([name, value]) => trace(name, [having(value)])),
    trace('mixed', [having('a'), having('z'), having(5), having(50), having(true), having(false), {}]),
    ...['a', '', 5, true].map((value) => trace(`resource-${value}`, [{}], { key: value })),
    trace('resource-other', [having('a'), having(5), having(true)], { key: 'z' }),
  ],
  shapes: [
    trace('plain'),
    trace('ok', [{ status: { code: 1 } }]),
    trace('error', [{}, { status: { code: 2 }, ...having('a') }]),
    trace('100ms', [lasting(100)]),
    trace('100.5ms', [lasting(100.5)]),
    trace('101ms', [lasting(101)]),
    trace('200.5ms', [lasting(200.5)]),
    trace('spread', [lasting(1), lasting(149, 1), lasting(1, 300)]),
    trace('instant', [lasting(0)]),
    trace('backwards', [lasting(-500, 600)]),
    trace('flagged', [{}, { flags: 0x101 }]),
    trace('state', [{ traceState: 'x=1,vendor=a' }]),
    trace('bad-state', [{ traceState: 'vendor=a,BAD' }]),
    trace('twice-state', [{ traceState: 'vendor=a,vendor=a' }]),
    trace('ot-state', [{ traceState: 'ot=th:8' }]),
    trace('event', [{ events: [{ name: 'first' }, { name: 'exception', ...having('a') }] }]),
  ],
  many: alike(200),
  rich: richSpan.input.resourceSpans,
  // The Collector takes waiting traces in no fixed order, so only the number that it keeps is compared.
  pairs: alike(20, [having('a'), {}]),
};

function outcome(input: string, spans: { name: string }[]) {
  const names = [...new Set(spans.map((span) => span.name))].sort();
  if (input === 'pairs') return `${names.length} traces, ${spans.length} spans`;
  return names.length > 0 ? `${names.join(' ')} (${spans.length} spans)` : NOTHING;
}

async function askCollector(input: string, settings: string) {
  const folder = mkdtempSync(path.join(tmpdir(), 'tail-sampling-'));
  const file = path.join(folder, 'spans.json');
  const config = `
    processors: {tail_sampling: ${settings}}
    exporters: {file: {path: ${JSON.stringify(file)}}}
    service: {pipelines: {traces: {receivers: [otlp], processors: [tail_sampling], exporters: [file]}}}`;
  try {
    const collector = await startCollector({ config }).catch((error) => {
      if (!error.message.startsWith('The Collector did not start')) throw error;
    });
    if (!collector) return LOAD_ERROR;
    await collector.send('traces', { resourceSpans: INPUTS[input] });
    // It answers before it has stored the spans, and at shutdown decides only on those that it has.
    await sleep(200);
    await collector.stop();
    if (collector.log().includes('panic:')) return PANIC;
    const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n').filter(Boolean) : [];
    return outcome(
      input,
      lines.flatMap((line) => fromOtlpJson(line, 'traces').records),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function askOurs(input: string, settings: string) {
  const { result: plan, errors } = readSettings(settings, PROCESSORS.get('tail_sampling')!());
  if (errors.length > 0) return LOAD_ERROR;
  const step = plan.traces({ id: 'test', warn() {}, explain: undefined });
  const traces = INPUTS[input].map((group) => fromOtlpObject({ resourceSpans: [group] }, 'traces').records);
  return outcome(input, traces.filter((spans) => step.decide(spans, undefined).keep).flat());
}

/** Each entry is a list of policies, or the whole of the settings. */
export function cases(input: keyof typeof INPUTS, entries: string[]): RecordedCase[] {
  return entries.map((entry) => {
    let count = 0;
    const named = entry.replaceAll('{type:', () => `{name: p${count++}, type:`);
    const settings = entry.includes('policies:') ? `{${named}}` : `{policies: [${named}]}`;
    return {
      name: `${input}: ${entry}`,
      reference: () => askCollector(input, settings),
      ours: () => askOurs(input, settings),
    };
  });
}
