import { truncateSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseDuration } from '../../../src/config/pipeline-file/duration.ts';
import { decodeText, readTextFile } from '../../../src/config/pipeline-file/text-file.ts';
import { loadPipelineFile, loadPipelineText } from '../../../src/pipeline/plan/load.ts';
import { makeProject } from '../../support/app.ts';
import { readSettings } from '../../support/settings.ts';

const errorsOf = (text: string, env = {}) => readSettings(text, (root) => root.value(), env).errors;

describe('decoding', () => {
  const clean = 'a: größe 😀\nb: 2\n';
  const little = (text: string) => Buffer.from(text, 'utf16le');

  test.each([
    ['a BOM', Buffer.from(`\ufeff${clean}`)],
    ['CRLF', Buffer.from(clean.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(clean.replaceAll('\n', '\r'))],
    ['UTF-16LE', little(`\ufeff${clean.replaceAll('\n', '\r\n')}`)],
    ['UTF-16BE', little(`\ufeff${clean}`).swap16()],
    ['UTF-16LE without a BOM', little(clean)],
    ['UTF-16BE without a BOM', little(clean).swap16()],
  ])('%s reads like a clean file', (_name, bytes) => {
    expect(decodeText(bytes)).toBe(clean);
  });

  test('what cannot be read is refused with its cause', () => {
    const folder = makeProject({
      latin: Buffer.from('a: 1\nb: größe', 'latin1'),
      wide: Uint8Array.of(255, 254, 0, 0, 97, 0, 0, 0),
      large: '',
    });
    truncateSync(path.join(folder, 'large'), 2 ** 30);
    const errors = ['latin', 'wide', 'large', 'absent', '.'].flatMap(
      (name) => loadPipelineFile(path.join(folder, name), {}).errors,
    );
    expect(errors.map((error) => error.split('pipeline file: ')[1])).toEqual([
      'line 2 is not valid UTF-8. Save the file as UTF-8.',
      'it is binary or UTF-32. Save the file as UTF-8.',
      'it is larger than the limit of 1 MiB.',
      'there is no such file.',
      'it is a folder, not a file.',
    ]);
    expect(() => readTextFile(path.join(folder, 'latin/x'), 10)).toThrow('there is no such file');
  });
});

const laughs = Array.from(
  { length: 12 },
  (_, level) => `k${level + 1}: &a${level + 1} [${Array(9).fill(`*a${level}`)}]`,
);

test.each([
  ['a tab', 'a:\n\tb: 1', '2:1: this line is indented with a tab'],
  ['a no-break space', 'a:\n\u00a0\u00a0b: 1', '2:1: this line has a no-break'],
  ['a no-break space after a key', 'a: 1\nb:\u00a01', '2:1: this line has a no-break'],
  ['a code fence', '```yaml\na: 1\n```', '1:1: this line is a Markdown code fence'],
  ['curly quotes', 'a: “b”', '1:4: a: curly quotes'],
  ['curly quotes in JSON', '{ “a”: 1 }', '1:3: curly quotes'],
  ['a repeated key', 'a: 1\na: 2', '2:1: the key "a" occurs twice'],
  ['two documents', 'a: 1\n---\nb: 2', '2:1: a second YAML document'],
  ['an alias inside its anchor', 'a: &a [*a]', '1:8: no anchor &a'],
  ['a merge of a string', 'a: { <<: b }', '"<<" takes a map'],
  ['aliases that multiply', ['k0: &a0 x', ...laughs].join('\n'), 'exceeds the limit of 100000 values'],
  [
    'aliases of a long text',
    `a: &a ${'x'.repeat(100_000)}\nb: [${Array(100).fill('*a')}]`,
    'exceeds the limit',
  ],
  ['deep nesting', `${'['.repeat(100)}${']'.repeat(100)}`, 'deeper than the limit of 64'],
  ['very deep nesting', '['.repeat(50_000), 'deeper than the limit of 64'],
  ['a default without env:', 'a: ${A:-b}', 'Write ${env:A:-b}'],
  ['a group number', 'a: x${1}', 'write $$, as in $${1}'],
])('%s is named', (_name, text, message) => {
  expect(errorsOf(text)).toEqual([expect.stringContaining(message)]);
});

test('curly quotes inside a value, and tabs in JSON, are fine', () => {
  expect(readSettings('{\n\t"a": "“b”"\n}', (root) => root.get('a').string())).toMatchObject({
    result: '“b”',
    errors: [],
  });
});

test('variables: a file is included, an unset one is named, and no value is echoed', () => {
  const token = path.join(makeProject({ token: 'secret' }), 'token');
  const { result, errors, notices } = readSettings(
    `a: Bearer \${file:${token}}\nb: \${env:NONE}\nc: \${env:SECRET}\nd: x\${constructor}`,
    (root) => [root.get('a').string(), root.get('b').int(), root.get('c').int(), root.get('d').string()],
    { SECRET: 'hunter2' },
  );
  expect(result).toEqual(['Bearer secret', undefined, undefined, 'x']);
  expect(errors).toEqual(['test.yaml:3:4: c: expected a number, but found a string.']);
  expect(notices[0]).toBe('test.yaml:2:1: b: the variable NONE is not set.');
});

test.each([
  ['1h2m3.5s', 3_723_500],
  ['.5s', 500],
  ['1500us', 1.5],
  ['-2m', -120_000],
  ['0', 0],
  ['5', undefined],
  ['1d', undefined],
  ['s', undefined],
  ['', undefined],
  ['9999999h', undefined],
])('the duration %j is %s ms', (text, milliseconds) => {
  expect(parseDuration(text)).toBe(milliseconds);
});

test('a value of any shape in any place gives a pipeline or positioned errors, and never a throw', () => {
  const file = {
    receivers: { otlp: { protocols: { grpc: null } } },
    processors: {
      filter: {
        trace_conditions: [{ context: 'span', conditions: ['true'] }],
        logs: { include: { match_type: 'strict', bodies: ['a'] } },
      },
      transform: { log_statements: [{ conditions: ['true'], statements: ['set(log.body, 1)'] }] },
      batch: { timeout: '1s' },
      routing: { from_attribute: 'a', table: [{ value: 'a', exporters: ['otlp'] }] },
    },
    connectors: { routing: { table: [{ context: 'log', condition: 'true', pipelines: ['logs/a'] }] } },
    exporters: {
      otlp: { endpoint: 'a:1', headers: [{ name: 'a', value: 'b' }], tls: { ca_file: 'a' } },
      file: { path: 'a' },
    },
    service: {
      pipelines: {
        logs: {
          receivers: ['otlp'],
          processors: ['filter', 'transform', 'batch'],
          exporters: ['routing', 'file'],
        },
        'logs/a': { receivers: ['routing'], processors: ['routing'], exporters: ['otlp'] },
      },
    },
  };
  const placesIn = (node, trail = []) =>
    Object.entries(node).flatMap(([key, value]) => [
      [...trail, key],
      ...(value && typeof value === 'object' ? placesIn(value, [...trail, key]) : []),
    ]);
  const load = (content) => loadPipelineText('f', { text: JSON.stringify(content) }, {});
  expect(load(file).errors).toEqual([]);
  const values = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom('', '${x:y}', '${X}', 'routing', ['routing'], [null], {}),
  );
  const property = fc.property(fc.constantFrom(...placesIn(file)), values, (place, value) => {
    const changed = structuredClone(file);
    place.slice(0, -1).reduce((node, key) => node[key], changed)[place.at(-1)] = value;
    const { blueprint, errors } = load(changed);
    expect(blueprint === undefined).toBe(errors.length > 0);
    for (const error of errors) expect(error).toMatch(/^f:1:\d+: /);
  });
  fc.assert(property, { seed: 3, numRuns: 250 });
});
