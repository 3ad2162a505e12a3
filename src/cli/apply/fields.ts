import { WholeDouble } from '../../model/value.ts';

/** Every value of a record as text, by its path. */
export type Fields = Map<string, string>;

export function fieldsOf(record: object): Fields {
  const fields: Fields = new Map();
  const visit = (path: string, value: unknown): void => {
    if (value instanceof Map && value.size > 0) {
      for (const [key, entry] of value) visit(`${path}[${JSON.stringify(key)}]`, entry);
    } else if (Array.isArray(value) && value.length > 0) {
      value.forEach((item, index) => visit(`${path}[${index}]`, item));
    } else if (value?.constructor === Object) {
      for (const [key, entry] of Object.entries(value as object)) visit(path ? `${path}.${key}` : key, entry);
    } else if (!(value instanceof Map) && !Array.isArray(value)) {
      fields.set(path, textOf(value));
    }
  };
  visit('', record);
  return fields;
}

function textOf(value: unknown): string {
  if (value instanceof WholeDouble) return `${value.value}.0`;
  if (value instanceof Uint8Array) return `0x${Buffer.from(value).toString('hex')}`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value ?? 'nil');
}

/** Old values are left out: they are what a rule may have been written to remove. */
export function describeDifference(before: Fields, after: Fields): string[] {
  // Once a list has lost an item, the places of the others say nothing.
  const shortened = [...new Set([...before.keys()].map(itemOf))].filter((item) => item !== undefined);
  const remaining = new Set([...after.keys()].map(itemOf));
  const lists = new Map<string, number>();
  for (const item of shortened.filter((item) => !remaining.has(item))) {
    const list = item.slice(0, item.lastIndexOf('['));
    lists.set(list, (lists.get(list) ?? 0) + 1);
  }
  const isPlain = (path: string): boolean => ![...lists.keys()].some((list) => path.startsWith(`${list}[`));
  return [
    ...[...after]
      .filter(([path, text]) => isPlain(path) && before.get(path) !== text)
      .map(([path, text]) => `${path} = ${text}`),
    ...[...before.keys()]
      .filter((path) => isPlain(path) && !after.has(path))
      .map((path) => `removed ${path}`),
    ...[...lists].map(([list, count]) => `removed ${count} of ${list}`),
  ];
}

function itemOf(path: string): string | undefined {
  return /^(events|links|data\.points)\[\d+\]/.exec(path)?.[0];
}
