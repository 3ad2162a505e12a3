import { propagation, ROOT_CONTEXT, type Context, type TextMapGetter } from '@opentelemetry/api';

/**
 * Headers as a client hands them over: an amqplib table, kafkajs headers, SQS or SNS message attributes,
 * NATS headers, a `Map`, a BullMQ job, or any of those as JSON text.
 */
export type MessageHeaders = object | string | null | undefined;

type Fields = Record<string, unknown>;

/** Headers that are lists, whose repeats add up. Of any other, the last repeat is the newest. */
const LIST_HEADERS = new Set(['tracestate', 'baggage']);
const MAX_JSON_LENGTH = 65_536;

const getter: TextMapGetter<Map<string, unknown>> = {
  keys: (headers) => [...headers.keys()],
  get(headers, key) {
    const value = headers.get(key.toLowerCase());
    if (!Array.isArray(value)) return textOf(value);
    return LIST_HEADERS.has(key) ? value.map(textOf).join(',') : textOf(value.at(-1));
  },
};

/** Starts from the root context, so a message without usable headers begins a new trace. Only reads. */
export function extractMessageContext(headers: MessageHeaders): Context {
  try {
    const byName = new Map<string, unknown>();
    for (const [key, value] of entriesOf(headers)) {
      const name = String(key).toLowerCase();
      byName.set(name, byName.has(name) ? [byName.get(name), value].flat() : value);
    }
    return propagation.extract(ROOT_CONTEXT, byName, getter);
  } catch {
    return ROOT_CONTEXT;
  }
}

function entriesOf(headers: unknown): Iterable<readonly [unknown, unknown]> {
  if (typeof headers === 'string') {
    return headers.length <= MAX_JSON_LENGTH && headers.startsWith('{') ? entriesOf(JSON.parse(headers)) : [];
  }
  if (typeof headers !== 'object' || headers === null || ArrayBuffer.isView(headers)) return [];
  // node-rdkafka gives a list of objects with one header each.
  if (Array.isArray(headers))
    return headers.flatMap(
      (item) => (Array.isArray(item) ? [item] : Object.entries(item)) as [unknown, unknown][],
    );
  if (Symbol.iterator in headers) return headers as Iterable<[unknown, unknown]>;
  if (isJob(headers)) return entriesOf(headers.opts.telemetry?.metadata);
  return Object.entries(headers);
}

function isJob(value: object): value is { opts: { telemetry?: { metadata?: unknown } } } {
  return 'data' in value && 'opts' in value && typeof value.opts === 'object' && value.opts !== null;
}

function textOf(value: unknown): string | undefined {
  if (typeof value === 'object' && value !== null && !(value instanceof Uint8Array)) {
    // SQS, SQS through Lambda, SNS, and amqplib's typed values.
    const fields = value as Fields;
    value = fields.StringValue ?? fields.stringValue ?? fields.Value ?? fields.BinaryValue ?? fields.value;
  }
  if (value instanceof Uint8Array)
    return Buffer.from(value.buffer, value.byteOffset, value.length).toString();
  return typeof value === 'string' ? value : undefined;
}
