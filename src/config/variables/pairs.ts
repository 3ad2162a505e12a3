import { splitList, type ValueType } from './types.ts';

export type Pairs = Readonly<Record<string, string>>;

const HEADER_NAME = /^[!#$%&'*+.^_`|~0-9a-z-]+$/i;
const HEADER_VALUE = /^[\t\x20-\x7e]*$/;

/** Problems name the entry by its position, since its text may be a credential. */
function readPair(entry: string, index: number): [key: string, value: string] {
  const equals = entry.indexOf('=');
  if (equals < 1) throw new Error(`entry ${index + 1} is not key=value`);
  try {
    return [
      decodeURIComponent(entry.slice(0, equals).trim()),
      decodeURIComponent(entry.slice(equals + 1).trim()),
    ];
  } catch {
    throw new Error(`entry ${index + 1} has a bad percent escape (write % as %25)`);
  }
}

/** The specification discards the whole value if any entry is bad. */
export const attributePairs: ValueType<Pairs> = {
  expected: '`key=value` pairs, percent-encoded',
  parse: (value) => Object.fromEntries(splitList(value).map(readPair)),
};

export const headerPairs: ValueType<Pairs> = {
  expected: '`name=value` pairs, percent-encoded',
  secret: true,
  parse(value, skip) {
    const headers = new Map<string, string>();
    splitList(value).forEach((entry, index) => {
      try {
        const [name, content] = readPair(entry, index);
        if (!HEADER_NAME.test(name)) throw new Error(`entry ${index + 1} has no valid header name`);
        if (!HEADER_VALUE.test(content))
          throw new Error(`entry ${index + 1} has a value that is not printable ASCII`);
        headers.set(name.toLowerCase(), content);
      } catch (error) {
        skip(`${(error as Error).message}, and is left out`);
      }
    });
    return Object.fromEntries(headers);
  },
};
