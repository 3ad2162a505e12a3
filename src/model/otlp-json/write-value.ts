import { isInt, toNumber, type Int, type Value, type ValueMap } from '../value.ts';

/** A message ready for `JSON.stringify`, which leaves out the defaults since they are `undefined`. */
export type Json = Record<string, unknown>;

export function valueToJson(value: Value): Json {
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'boolean') return { boolValue: value };
  if (value === null) return {};
  if (value instanceof Map) return { kvlistValue: { values: mapToJson(value) } };
  if (Array.isArray(value)) return { arrayValue: { values: listToJson(value, valueToJson) } };
  if (value instanceof Uint8Array) return { bytesValue: Buffer.from(value).toString('base64') };
  return isInt(value) ? { intValue: String(value) } : { doubleValue: doubleToJson(toNumber(value)) };
}

export function mapToJson(map: ValueMap): Json[] | undefined {
  return map.size > 0 ? Array.from(map, ([key, value]) => ({ key, value: valueToJson(value) })) : undefined;
}

export function attributesToJson(owner: { attributes: ValueMap; droppedAttributesCount: number }): Json {
  return {
    attributes: mapToJson(owner.attributes),
    droppedAttributesCount: owner.droppedAttributesCount >>> 0 || undefined,
  };
}

export function listToJson<Item>(items: Item[], write: (item: Item) => unknown): unknown[] | undefined {
  return items.length > 0 ? items.map(write) : undefined;
}

/** A string for what `JSON.stringify` would change. */
export function doubleToJson(value: number | undefined): number | string | undefined {
  if (Object.is(value, -0)) return '-0';
  return value === undefined || Number.isFinite(value) ? value : String(value);
}

export function unsignedToJson(value: Int): string {
  return String(value < 0 || typeof value === 'bigint' ? BigInt.asUintN(64, BigInt(value)) : value);
}

export function nonZeroToJson(value: Int): string | undefined {
  return value ? unsignedToJson(value) : undefined;
}

/** A lone surrogate, which `JSON.stringify` writes as an escape, is not valid in protobuf text. */
export function stringify(message: unknown): string {
  const text = JSON.stringify(message);
  if (!text.includes('\\ud')) return text;
  return text.replace(/\\(?:\\|ud[89a-f][\da-f]{2})/g, (escape) => (escape.length === 2 ? escape : '\ufffd'));
}
