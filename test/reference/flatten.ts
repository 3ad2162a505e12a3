// OTLP/JSON as `path → text`. Two documents that mean the same flatten alike, whichever way they
// spell defaults and 64-bit numbers; int and double, and the order of keys, stay distinct.

type Node = Record<string, unknown>;

interface KeyValue {
  key?: string;
  value?: Node;
}

export interface Flattened {
  fields: Map<string, string>;
  /** The keys of each attribute map, in order. */
  keyOrders: Map<string, string[]>;
}

const MAPS = new Set(['attributes', 'filteredAttributes', 'metadata']);
const DOUBLES = new Set([
  'asDouble',
  'sum',
  'min',
  'max',
  'explicitBounds',
  'quantile',
  'value',
  'zeroThreshold',
]);
const TEXTS = new Set([
  'name',
  'version',
  'description',
  'unit',
  'message',
  'schemaUrl',
  'traceState',
  'severityText',
  'eventName',
]);
const METRIC_TYPES = new Set(['gauge', 'sum', 'histogram', 'exponentialHistogram', 'summary']);
const WRAPPERS = /^(resource|scope)(Spans|Logs|Metrics)$/;
const ITEM_NAMES: Record<string, string> = {
  spans: 'span',
  logRecords: 'log',
  metrics: 'metric',
  dataPoints: 'point',
};

function doubleText(value: unknown): string {
  const number = Number(value);
  if (Object.is(number, -0)) return '-0.0';
  return /^-?\d+$/.test(String(number)) ? `${number}.0` : String(number);
}

/** JSON with invisible characters escaped as well, so that a recording stays one plain line. */
export function quote(text: unknown): string {
  return JSON.stringify(String(text).toWellFormed()).replace(
    /[\u007f-\u00a0\u2028\u2029\ufeff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function entriesOf(list: unknown, unordered: boolean): [string, string][] {
  const entries = ((list ?? []) as KeyValue[]).map(({ key, value }): [string, string] => [
    quote(key ?? ''),
    valueText(value, unordered),
  ]);
  return unordered ? entries.sort(([left], [right]) => (left < right ? -1 : 1)) : entries;
}

/** An AnyValue, written like an OTTL literal. */
export function valueText(value: Node | undefined, unordered = false): string {
  const [type, content] = Object.entries(value ?? {})[0] ?? [];
  const values = (content as { values?: Node[] } | undefined)?.values ?? [];
  switch (type) {
    case undefined:
      return 'nil';
    case 'stringValue':
      return quote(content);
    case 'doubleValue':
      return doubleText(content);
    case 'bytesValue':
      return `0x${Buffer.from(String(content ?? ''), 'base64').toString('hex')}`;
    case 'arrayValue':
      return `[${values.map((item) => valueText(item, unordered)).join(', ')}]`;
    case 'kvlistValue':
      return `{${entriesOf(values, unordered)
        .map((entry) => entry.join(': '))
        .join(', ')}}`;
    default:
      return String(content);
  }
}

function scalarText(name: string, value: unknown): string {
  if (DOUBLES.has(name)) return doubleText(value);
  return TEXTS.has(name) ? quote(value) : String(value);
}

function isDefault(name: string, text: string, path: string): boolean {
  // These have presence: zero is not the same as unset. A summary's sum is the exception.
  if (['asInt', 'asDouble', 'min', 'max'].includes(name)) return false;
  if (name === 'sum' && !path.includes('summary.')) return false;
  return ['', '""', '0.0', 'false', 'nil'].includes(text) || /^0+$/.test(text);
}

export function flatten(document: object, unordered = false): Flattened {
  const fields = new Map<string, string>();
  const keyOrders = new Map<string, string[]>();

  function addMap(path: string, list: unknown): void {
    const keys: string[] = [];
    for (const [key, text] of entriesOf(list, unordered)) {
      // OTLP can repeat a key, and that must show.
      const repeats = fields.has(`${path}[${key}]`) ? `#${keys.length}` : '';
      fields.set(`${path}[${key}${repeats}]`, text);
      keys.push(key + repeats);
    }
    keyOrders.set(path, keys);
  }

  function addList(prefix: string, name: string, items: unknown[]): void {
    if (items.length === 0) return;
    if (typeof items[0] !== 'object') {
      fields.set(prefix + name, `[${items.map((item) => scalarText(name, item)).join(', ')}]`);
      return;
    }
    fields.set(`${prefix}${name}.length`, String(items.length));
    items.forEach((item, index) => {
      // The first resource and scope go unnamed, which keeps the usual path short.
      const implied = index === 0 && WRAPPERS.test(name);
      const { schemaUrl, ...rest } = item as Node;
      const itemName = `${ITEM_NAMES[name] ?? name}${index === 0 ? '' : `[${index}]`}.`;
      addNode(prefix + itemName, { schemaUrl });
      addNode(implied ? prefix : prefix + itemName, rest);
    });
  }

  function addNode(prefix: string, node: Node): void {
    for (const name of Object.keys(node).sort()) {
      const value = node[name];
      if (value === undefined || value === null) continue;
      if (MAPS.has(name)) addMap(prefix + name, value);
      else if (Array.isArray(value)) addList(prefix, name, value);
      else if (typeof value === 'object' && name !== 'body') {
        if (METRIC_TYPES.has(name)) fields.set(`${prefix}type`, name);
        addNode(`${prefix}${name}.`, value as Node);
      } else {
        const isBody = name === 'body';
        const text = isBody ? valueText(value as Node, unordered) : scalarText(name, value);
        if (isBody ? text !== 'nil' : !isDefault(name, text, prefix)) fields.set(prefix + name, text);
      }
    }
  }

  addNode('', document as Node);
  return { fields, keyOrders };
}
