/** An OTTL string literal. */
export const literal = (text: string): string => JSON.stringify(text);

/** A call whose arguments are all strings. */
export function call(name: string, ...strings: string[]): string {
  return `${name}(${strings.map(literal).join(', ')})`;
}

/** One expression of each type but string, on the shared span and log fixtures. */
export const NOT_STRINGS = [
  'nil',
  'attributes["missing"]',
  'attributes["int"]',
  'attributes["bool"]',
  'attributes["bytes"]',
  'attributes["map"]',
  '1.5',
  '["a"]',
];
