// Calls with random arguments, for the functions that have a small language of their own to get wrong.
import fc from 'fast-check';
import { call, literal } from '../../reference/literals.ts';

const among = (words: string) => fc.constantFrom(...words.split(' '));
const joined = (piece: fc.Arbitrary<string>, most: number) =>
  fc.array(piece, { maxLength: most, size: 'max' }).map((pieces) => pieces.join(''));
const textOf = (characters: string, most: number) => joined(fc.constantFrom(...characters), most);
const filled = <Parts extends unknown[]>(
  parts: { [Index in keyof Parts]: fc.Arbitrary<Parts[Index]> },
  write: (...parts: Parts) => string,
) => fc.tuple<Parts>(...parts).map((values) => write(...values));

const double = fc
  .oneof(
    fc.double(),
    fc.integer({ min: -9999, max: 9999 }).map((whole) => whole / 16),
    fc.double({ min: -1e7, max: 1e7, noNaN: true }),
  )
  .map((value) => `Double("${value}")`);
const operand = fc.oneof(
  double,
  fc.oneof(fc.integer(), fc.integer({ min: -20, max: 300 })).map(String),
  textOf('a"é\n😀`', 4).map(literal),
  among('nil true 0x00ff41 [1,"a",2.5] Duration("1.5s") span_id'),
);
const verb = filled(
  [
    textOf('+-# 0', 2),
    fc.constantFrom('', '', '1', '9', '14'),
    fc.constantFrom('', '', '.', '.0', '.1', '.3', '.17'),
    fc.constantFrom(...'vvdsqxXeEfgGtbocU'),
  ],
  (...parts) => `%${parts.join('')}`,
);

const ZONES =
  'UTC America/New_York America/St_Johns Europe/Dublin Europe/Moscow Africa/Nairobi Asia/Tehran Asia/Shanghai Australia/Sydney Pacific/Chatham';
const instant = filled([fc.integer({ min: 1.45e9, max: 1.75e9 }), among(ZONES)], (seconds, zone) =>
  call('Time', new Date(seconds * 1000).toISOString().slice(0, 19), '%FT%T', zone),
);
const directive = fc.constantFrom(
  ['%m', '02', '2', '12', '13', ' 7'],
  ['%d', '01', '9', '29', '31', '0'],
  ['%H', '00', '7', '23', '24'],
  ['%I %p', '12 AM', '1 PM', '12 PM'],
  ['%M', '5', '59', '60'],
  ['%S', '07', '7.25', '61'],
  ['%S.%f', '07.000001', '7', '7,5'],
  ['%b', 'feb', 'DEC', 'Sept'],
  ['%z', 'Z', '+0530', '-08:00', '+00', '-0500'],
  ['%Z', 'UTC', 'EST', 'EDT', 'GMT', 'MSK', 'AEDT'],
);
const reading = filled(
  [
    fc.uniqueArray(fc.tuple(directive, fc.nat(), fc.constantFrom(' ', ' ', '/', ':', 'T')), {
      maxLength: 4,
      selector: ([[name]]) => name,
    }),
    among(ZONES),
  ],
  (parts, zone) => {
    const format = parts.map(([[name], , gap]) => gap + name).join('');
    const text = parts.map(([[, ...texts], choice, gap]) => gap + texts[choice % texts.length]).join('');
    return call('Time', `2024${text}`, `%Y${format}`, zone);
  },
);

const json = fc.letrec<{ value: unknown }>((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(1, 'a', null),
    fc.array(tie('value'), { maxLength: 3 }),
    // One key a map: the Collector's order of several is random.
    fc.dictionary(fc.constantFrom('a', 'a.0', '0', ''), tie('value'), { maxKeys: 1 }),
  ),
})).value;

/** Expressions by topic. One may follow statements that prepare it, separated by ` ;; `. */
const TOPICS: Record<string, fc.Arbitrary<string>> = {
  verbs: filled([verb, operand], (format, value) => `Format("${format}", [${value}])`),
  doubles: filled([verb, double], (format, value) => `Format("${format} %v", [${value}, ${value}])`),
  formats: textOf('%%%d[]12*.- ', 8).map((format) => `Format(${literal(format)}, [3, 2])`),
  zones: instant.map((time) => `FormatTime(${time}, "%c %z %Z")`),
  calendar: fc.integer().map((days) => `Format("%v", [Unix(${days} * 86399)])`),
  times: reading.map((time) => `Format("%v", [${time}])`),
  durations: joined(fc.oneof(textOf('0129.', 6), among('h m s ms us ns -')), 5).map(
    (text) => `Format("%v", [${call('Duration', text)}])`,
  ),
  integers: filled(
    [textOf('0017f_xb-', 6), among('0 0 2 10 16')],
    (text, base) => `ParseInt(${literal(text)}, ${base})`,
  ),
  cases: filled([among('ToSnakeCase ToCamelCase ToUpperCase ToLowerCase'), textOf('abAB1 _.-/éÉΣ', 9)], call),
  csv: filled(
    [textOf('ab,,""\n\r', 9), among('x x,y x,y,z'), among('strict lazyQuotes')],
    (row, header, mode) => `ParseCSV(${literal(row)}, "${header}", mode = "${mode}")`,
  ),
  pairs: textOf('ab===  "\'\\', 9).map((text) => call('ParseKeyValue', `k=${text}`)),
  json: joined(
    fc.oneof(among('[ ] , , {"a": } 1 -0.5e1 01 "\\n" "\\u00e9" null true " \\'), fc.constant(' ')),
    5,
  ).map((text) => call('ParseJSON', `[${text}]`)),
  flatten: filled(
    [json, json, fc.integer({ min: 1, max: 6 }), fc.boolean()],
    (first, second, depth, resolve) =>
      `set(cache["a"], ${call('ParseJSON', JSON.stringify([first, second]))}) ;; flatten(cache, "", ${depth}, ${resolve}) ;; cache`,
  ),
  globs: filled(
    [textOf('ab/', 5), textOf('ab/*', 5)],
    (text, pattern) =>
      `set(cache["a"], "${text}") ;; replace_match(cache["a"], "${pattern}", "HIT") ;; cache["a"]`,
  ),
  addresses: filled(
    [joined(among(': :: 0: f: ffff: 1 1.2.3.4 10000'), 8), fc.nat(130)],
    (text, bits) => `IsInCIDR("${text}", ["::ffff:1.2.0.0/${bits}", "::/8"])`,
  ),
  hashes: filled([among('XXH3 XXH128 Murmur3Hash Murmur3Hash128 FNV'), textOf('abcé', 280)], call),
  base64: filled(
    [textOf('YQ/_=\n', 8), among('base64 base64-raw base64-url base64-raw-url')],
    (text, variant) => `Hex(${call('Decode', text, variant)})`,
  ),
};

export function generateCalls(seed: number, countPerTopic: number): string[][] {
  const calls = Object.values(TOPICS).flatMap((topic) =>
    fc.sample(topic, { seed, numRuns: countPerTopic, unbiased: true }),
  );
  return [...new Set(calls)].map((text) => text.split(' ;; '));
}
