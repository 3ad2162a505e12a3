import { makeDouble, type Value, type ValueMap } from '../../../model/value.ts';
import { OttlError } from '../../runtime/errors.ts';
import { JsonReader, MAX_JSON_DEPTH } from './reader.ts';

export const MAX_JSON_LENGTH = 4 * 1024 * 1024;

/** `JSON.parse` knows no depth limit, so it gets only texts that it finishes with at once. */
const MAX_NATIVE_LENGTH = 64 * 1024;
const SURROGATE_ESCAPE = /\\u[dD]/;

/** Every number is a double, as in the Collector, unless `keepInts` asks for exact int64s where they fit. */
export function parseJson(text: string, keepInts: boolean = false): Value {
  if (text.length > MAX_JSON_LENGTH) throw new OttlError(`JSON is longer than ${MAX_JSON_LENGTH} characters`);
  const quick = !keepInts && suitsNativeParser(text) ? parseNatively(text) : undefined;
  return quick ?? new JsonReader(text, keepInts).readDocument();
}

function suitsNativeParser(text: string): boolean {
  if (text.length > MAX_NATIVE_LENGTH || (text[0] !== '{' && text[0] !== '[')) return false;
  return !text.includes('\\') || !SURROGATE_ESCAPE.test(text);
}

/** Gives `undefined` for whatever needs the reader's leniency, or its error. */
function parseNatively(text: string): Value | undefined {
  try {
    return convert(JSON.parse(text), 0);
  } catch {
    return undefined;
  }
}

function convert(parsed: unknown, depth: number): Value | undefined {
  if (typeof parsed === 'number') return Number.isFinite(parsed) ? makeDouble(parsed) : undefined;
  if (typeof parsed !== 'object' || parsed === null) return parsed as Value;
  if (depth >= MAX_JSON_DEPTH) return undefined;
  if (Array.isArray(parsed)) {
    for (let index = 0; index < parsed.length; index++) {
      if ((parsed[index] = convert(parsed[index], depth + 1)) === undefined) return undefined;
    }
    return parsed as Value[];
  }
  const map: ValueMap = new Map();
  for (const key in parsed) {
    // The app may have added to Object.prototype. V8 makes this form of the check free inside for-in.
    if (!Object.prototype.hasOwnProperty.call(parsed, key)) continue;
    const member = (parsed as Record<string, unknown>)[key];
    const value = typeof member === 'string' ? member : convert(member, depth + 1);
    if (value === undefined) return undefined;
    map.set(key, value);
  }
  return map;
}
