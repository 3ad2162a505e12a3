// Short ways to write OTLP/JSON inputs.
import type { Signal } from './runner.ts';

export interface Fixture {
  /** Tells apart the cases that run one rule on different inputs. */
  name: string;
  signal: Signal;
  /** The OTTL context in which rules run unless a case names another. */
  context: string;
  input: object;
}

/** OTLP/JSON fields, but for `attributes`, `filteredAttributes` and `body`, which are plain values. */
export type Fields = Record<string, unknown>;

export interface Surroundings {
  resource?: Fields;
  scope?: Fields;
  schemaUrl?: string;
}

class Double {
  readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

/** Marks a whole number as a double. Other whole numbers and bigints are ints. */
export function double(value: number): unknown {
  return new Double(value);
}

function doubleValue(value: number): object {
  if (Object.is(value, -0)) return { doubleValue: '-0' };
  return { doubleValue: Number.isFinite(value) ? value : String(value) };
}

export function anyValue(value: unknown): object {
  if (value === null || value === undefined) return {};
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'boolean') return { boolValue: value };
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return { intValue: String(value) };
  if (typeof value === 'number') return doubleValue(value);
  if (value instanceof Double) return doubleValue(value.value);
  if (value instanceof Uint8Array) return { bytesValue: Buffer.from(value).toString('base64') };
  if (Array.isArray(value)) return { arrayValue: { values: value.map(anyValue) } };
  return { kvlistValue: { values: keyValues(value) } };
}

/** Takes an object, or a Map where keys such as `1` or `__proto__` must keep their place. */
export function keyValues(map: object): object[] {
  const entries = map instanceof Map ? [...map] : Object.entries(map);
  return entries.map(([key, value]) => ({ key, value: anyValue(value) }));
}

function expand(node: unknown): unknown {
  if (Array.isArray(node)) return node.map(expand);
  if (typeof node === 'bigint') return String(node);
  if (typeof node !== 'object' || node === null) return node;
  const fields = Object.entries(node).map(([name, value]) => {
    if (['attributes', 'filteredAttributes', 'metadata'].includes(name)) return [name, keyValues(value)];
    return [name, name === 'body' ? anyValue(value) : expand(value)];
  });
  return Object.fromEntries(fields);
}

const shapes = {
  traces: { context: 'span', resources: 'resourceSpans', scopes: 'scopeSpans', list: 'spans' },
  logs: { context: 'log', resources: 'resourceLogs', scopes: 'scopeLogs', list: 'logRecords' },
  metrics: { context: 'metric', resources: 'resourceMetrics', scopes: 'scopeMetrics', list: 'metrics' },
};

function fixtureBuilder(signal: Signal) {
  const { context, resources, scopes, list } = shapes[signal];
  return (name: string, records: Fields | Fields[], surroundings: Surroundings = {}): Fixture => {
    const { resource = {}, scope = {}, schemaUrl = '' } = surroundings;
    const scoped = { scope, schemaUrl, [list]: [records].flat() };
    const input = expand({ [resources]: [{ resource, schemaUrl, [scopes]: [scoped] }] }) as object;
    return { name, signal, context, input };
  };
}

export const spanFixture = fixtureBuilder('traces');
export const logFixture = fixtureBuilder('logs');
export const metricFixture = fixtureBuilder('metrics');
