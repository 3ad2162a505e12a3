import { parseFields, type Fields } from './ids.ts';

const MAY_HAVE_ONE = /[:,[]-?\d{16}/;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const LONG_INTEGER = /^-?\d{16,19}$/;

/** As `parseFields`, but gives a bigint where `JSON.parse` would round, as it would a logged 64-bit id. */
export function parseFieldsExactly(json: string): Fields | undefined {
  const fields = parseFields(json);
  if (!fields || !MAY_HAVE_ONE.test(json)) return fields;
  const quoted = json.replace(STRING_OR_NUMBER, (token) => (LONG_INTEGER.test(token) ? `"${token}"` : token));
  restore(fields, parseFields(quoted)!);
  return fields;
}

/** The two trees differ only where a number was quoted. */
function restore(rounded: Fields, quoted: Fields): void {
  for (const [key, value] of Object.entries(rounded)) {
    const twin = quoted[key];
    if (typeof value === 'object' && value !== null) restore(value as Fields, twin as Fields);
    else if (value !== twin && !Number.isSafeInteger(value)) rounded[key] = BigInt(twin as string);
  }
}
