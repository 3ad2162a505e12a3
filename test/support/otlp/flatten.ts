export type Attributes = Record<string, any>;

interface Received {
  attributes: Attributes;
  /** The resource's attributes. */
  resource: Attributes;
  scope: { name: string; version: string; schemaUrl: string; attributes: Attributes };
  /** As on the wire, with typed values such as `{ doubleValue: 2 }`. */
  raw: any;
  rawResource: any;
}

export interface ReceivedSpan extends Received {
  traceId: string;
  spanId: string;
  /** '' for a root. */
  parentSpanId: string;
  traceState: string;
  flags: number;
  name: string;
  /** OTLP's numbering: internal 1, server 2, client 3, producer 4, consumer 5. */
  kind: number;
  startTime: bigint;
  endTime: bigint;
  status: { code: number; message: string };
  events: { name: string; time: bigint; attributes: Attributes }[];
  links: { traceId: string; spanId: string; traceState: string; flags: number; attributes: Attributes }[];
  droppedAttributesCount: number;
  droppedEventsCount: number;
  droppedLinksCount: number;
}

export interface ReceivedLog extends Received {
  traceId: string;
  spanId: string;
  flags: number;
  time: bigint;
  observedTime: bigint;
  severityNumber: number;
  severityText: string;
  eventName: string;
  body: any;
  droppedAttributesCount: number;
}

export interface ReceivedMetric extends Omit<Received, 'attributes'> {
  name: string;
  description: string;
  unit: string;
  metadata: Attributes;
  type: string;
  temporality?: number;
  isMonotonic?: boolean;
  /** `attributes`, `startTime`, `time`, and `value` or `count`, `sum`, `bucketCounts` and the like. */
  points: any[];
}

const METRIC_TYPES = ['gauge', 'sum', 'histogram', 'exponentialHistogram', 'summary'];
const INTEGER_FIELDS = ['count', 'zeroCount'];

/** A number where that is exact, and a bigint beyond. */
const integer = (text: string) => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text));

function plainValue(value) {
  if ('intValue' in value) return integer(value.intValue);
  if ('bytesValue' in value) return Buffer.from(value.bytesValue, 'base64');
  if ('arrayValue' in value) return value.arrayValue.values.map(plainValue);
  if ('kvlistValue' in value) return plainMap(value.kvlistValue.values);
  return value.stringValue ?? value.boolValue ?? value.doubleValue ?? null;
}

function plainMap(entries): Attributes {
  return Object.fromEntries(entries.map(({ key, value }) => [key, plainValue(value)]));
}

/** Makes plain every field of a record, event, link, point or exemplar. */
function plain(raw) {
  const output: any = {};
  for (const [key, value] of Object.entries<any>(raw)) {
    if (key.endsWith('UnixNano')) output[key.slice(0, -'UnixNano'.length)] = BigInt(value);
    else if (/^(attributes|filteredAttributes|metadata)$/.test(key)) output[key] = plainMap(value);
    else if (/^(events|links|exemplars)$/.test(key)) output[key] = value.map(plain);
    else if (key === 'positive' || key === 'negative') output[key] = plain(value);
    else if (key === 'body') output.body = plainValue(value);
    else if (key === 'asInt') output.value = integer(value);
    else if (key === 'asDouble') output.value = value;
    else if (key === 'bucketCounts') output[key] = value.map(integer);
    else output[key] = INTEGER_FIELDS.includes(key) ? integer(value) : value;
  }
  return output;
}

function plainMetric(raw) {
  const type = METRIC_TYPES.find((name) => name in raw) ?? 'empty';
  const { dataPoints = [], aggregationTemporality: temporality, isMonotonic } = raw[type] ?? {};
  const { name, description, unit, metadata } = raw;
  const points = dataPoints.map(plain);
  return { name, description, unit, metadata: plainMap(metadata), type, temporality, isMonotonic, points };
}

function flatten(groups = [], scopesKey: string, recordsKey: string, convert) {
  return groups.flatMap((group: any) => {
    const resource = plainMap(group.resource.attributes);
    const rawResource = { ...group.resource, schemaUrl: group.schemaUrl };
    return group[scopesKey].flatMap((scoped) => {
      const scope = { ...plain(scoped.scope), schemaUrl: scoped.schemaUrl };
      return scoped[recordsKey].map((raw) => ({ ...convert(raw), resource, scope, raw, rawResource }));
    });
  });
}

export function flattenRequest(body): {
  spans: ReceivedSpan[];
  logs: ReceivedLog[];
  metrics: ReceivedMetric[];
} {
  return {
    spans: flatten(body.resourceSpans, 'scopeSpans', 'spans', plain),
    logs: flatten(body.resourceLogs, 'scopeLogs', 'logRecords', plain),
    metrics: flatten(body.resourceMetrics, 'scopeMetrics', 'metrics', plainMetric),
  };
}
