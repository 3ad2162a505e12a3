import { readFileSync } from 'node:fs';
import protobuf from 'protobufjs';

export type Signal = 'traces' | 'logs' | 'metrics';

const schema = protobuf.parse(readFileSync(new URL('./schema.proto', import.meta.url), 'utf8')).root;
schema.resolveAll();

const REQUESTS = { traces: 'TracesRequest', logs: 'LogsRequest', metrics: 'MetricsRequest' };
const ID_LENGTHS = { traceId: 32, spanId: 16, parentSpanId: 16 };

export function encodeMessage(name: string, fields: object) {
  const type = schema.lookupType(name);
  return Buffer.from(type.encode(type.fromObject(fields)).finish());
}

/**
 * Both encodings give the same tree, with OTLP/JSON's names: ids in hex, other bytes in base64, 64-bit
 * integers as strings, and every field that has no presence filled with its default.
 */
export function decodeProtobuf(signal: Signal, bytes: Uint8Array) {
  const type = schema.lookupType(REQUESTS[signal]);
  return normalise(type, type.toObject(type.decode(bytes), { longs: String }), false);
}

/** Stricter than a Collector: an unknown field or a value of the wrong type throws. */
export function decodeJson(signal: Signal, text: string) {
  return normalise(schema.lookupType(REQUESTS[signal]), JSON.parse(text), true);
}

function normalise(type: protobuf.Type, input, json: boolean): any {
  if (typeof input !== 'object' || Array.isArray(input)) throw new Error(`${type.name} is not an object`);
  const unknown = json && Object.keys(input).find((key) => !type.fields[key]);
  if (unknown) throw new Error(`${type.name} has no field "${unknown}"`);
  const output = {};
  for (const field of type.fieldsArray) {
    const value = input[field.name];
    const convert = (item) =>
      field.resolvedType
        ? normalise(field.resolvedType as protobuf.Type, item, json)
        : scalar(field, item, json);
    if (field.repeated) output[field.name] = (value ?? []).map(convert);
    else if (value != null) output[field.name] = convert(value);
    else if (field.partOf) continue;
    else output[field.name] = field.resolvedType ? convert({}) : defaultOf(field.type);
  }
  return output;
}

function defaultOf(type: string) {
  if (type === 'string' || type === 'bytes') return '';
  if (type === 'bool') return false;
  return type.endsWith('64') ? '0' : 0;
}

function scalar(field: protobuf.Field, value, json: boolean) {
  const check = (valid: boolean, result = value) => {
    if (!valid) throw new Error(`${field.fullName} cannot be ${JSON.stringify(value)}`);
    return result;
  };
  const isText = typeof value === 'string';
  if (field.name in ID_LENGTHS) {
    const hex = json ? check(isText).toLowerCase() : Buffer.from(value).toString('hex');
    return check(/^[0-9a-f]*$/.test(hex) && [0, ID_LENGTHS[field.name]].includes(hex.length), hex);
  }
  if (field.type === 'bytes') return json ? check(isText) : Buffer.from(value).toString('base64');
  if (field.type === 'string') return check(isText);
  if (field.type === 'bool') return check(typeof value === 'boolean');
  if (field.type === 'double') {
    return check(
      typeof value === 'number' || ['NaN', 'Infinity', '-Infinity'].includes(value),
      Number(value),
    );
  }
  if (!field.type.endsWith('64')) return check(Number.isInteger(value));
  return check(isText ? /^-?\d+$/.test(value) : Number.isSafeInteger(value), String(value));
}
