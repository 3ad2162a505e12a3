const PRINTABLE = /[\p{L}\p{M}\p{N}\p{P}\p{S} ]/u;
const NOT_BACKQUOTABLE = /[\0-\x08\n-\x1f`\x7f\ufeff]|\p{Surrogate}/u;
const ESCAPES: Record<string, string> = {
  '\x07': '\\a',
  '\b': '\\b',
  '\f': '\\f',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
  '\v': '\\v',
  '\\': '\\\\',
};

export function isPrintable(character: string): boolean {
  return PRINTABLE.test(character);
}

export function canBackquote(text: string): boolean {
  return !NOT_BACKQUOTABLE.test(text);
}

/** Go's `strconv.Quote`, and its kin for characters and for ASCII. */
export function quote(text: string, mark: '"' | "'", asciiOnly: boolean): string {
  const escaped = text.replace(/[^ -~]|["'\\]/gu, (character) =>
    character === mark ? `\\${mark}` : escape(character, asciiOnly),
  );
  return mark + escaped + mark;
}

function escape(character: string, asciiOnly: boolean): string {
  const code = character.codePointAt(0)!;
  const hex = (value: number, width: number): string => value.toString(16).padStart(width, '0');
  const short = ESCAPES[character];
  if (short) return short;
  if (isPrintable(character) && (code < 0x80 || !asciiOnly)) return character;
  const isStrayByte = code >= 0xdc80 && code <= 0xdcff;
  if (code < 0x80 || isStrayByte) return `\\x${hex(code & 0xff, 2)}`;
  return code > 0xffff ? `\\U${hex(code, 8)}` : `\\u${hex(code, 4)}`;
}
