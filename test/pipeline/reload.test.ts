import { appendFileSync, mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { makeProject } from '../support/app.ts';
import { log, openPipeline, span } from './harness.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const twoSeconds = () => vi.advanceTimersByTimeAsync(2000);
const marking = (mark: string) =>
  `processors: { transform: { log_statements: ['set(log.body, "${mark}")'] } }\n`;

function markOf({ pipeline, bodies }: ReturnType<typeof openPipeline>) {
  pipeline.consumeLog(log('unmarked'));
  return bodies().at(-1);
}

test('follows an edit, a rename and a swapped ConfigMap link', async () => {
  const folder = makeProject({ 'v1/otel.yaml': marking('a') });
  const at = (name: string) => path.join(folder, name);
  symlinkSync('v1', at('..data'));
  symlinkSync('..data/otel.yaml', at('otel.yaml'));
  const opened = openPipeline({ file: at('otel.yaml') });
  const changes = {
    b: () => opened.edit(marking('b')),
    c() {
      mkdirSync(at('v2'));
      writeFileSync(at('v2/otel.yaml'), marking('c'));
      symlinkSync('v2', at('..data_tmp'));
      renameSync(at('..data_tmp'), at('..data'));
      rmSync(at('v1'), { recursive: true });
    },
    d() {
      writeFileSync(at('next.yaml'), marking('d'));
      renameSync(at('next.yaml'), at('otel.yaml'));
    },
  };
  expect(markOf(opened)).toBe('a');
  for (const [mark, change] of Object.entries(changes)) {
    change();
    await twoSeconds();
    expect(markOf(opened)).toBe(mark);
  }
  expect(opened.destinations).toHaveLength(3);
});

test.each([
  ['a misspelt key', 'processors: { transform: { log_statement: [] } }', 'otel.yaml:1:28'],
  ['an emptied file', '', 'neither processors nor service.pipelines'],
  ['broken YAML', 'processors: [', 'not valid YAML'],
])('%s keeps the last good pipeline, and warns once', async (_name, text, message) => {
  const opened = openPipeline({ yaml: marking('good') });
  opened.edit(text);
  await twoSeconds();
  await twoSeconds();
  expect(markOf(opened)).toBe('good');
  expect(opened.said).toEqual([expect.stringContaining(message)]);
  expect(opened.said[0]).toContain('The last good pipeline stays in force');
});

test('a file that is missing at the start takes effect when it comes, and stays when it goes', async () => {
  const file = path.join(makeProject(), 'otel.yaml');
  const opened = openPipeline({ file });
  expect(opened.pipeline.errors).toEqual([expect.stringContaining('there is no such file')]);
  expect(markOf(opened)).toBeUndefined();
  opened.edit(marking('here'));
  await twoSeconds();
  rmSync(file);
  await twoSeconds();
  expect(markOf(opened)).toBe('here');
});

test('a file that is caught half written is not used', async () => {
  const file = path.join(makeProject({ 'otel.yaml': marking('old') }), 'otel.yaml');
  const opened = openPipeline({ file });
  writeFileSync(file, 'processors:\n  batch:\n');
  await vi.advanceTimersToNextTimerAsync();
  expect(markOf(opened)).toBe('old');
  appendFileSync(file, `  transform: { log_statements: ['set(log.body, "new")'] }`);
  await twoSeconds();
  expect(markOf(opened)).toBe('new');
});

test('waiting spans go through the new rules, or leave when no rule needs them', async () => {
  const dropping = (name: string) =>
    `processors: { filter: { trace_conditions: ['span.name == "${name}"'] } }`;
  const { start, end, edit, parents, expectBalance } = openPipeline({ yaml: dropping('a') });
  start(span('root'), span('a'), span('b'));
  end(span('a', 'b'), span('b', 'root'));
  edit(dropping('b'));
  await twoSeconds();
  end(span('root'));
  expect(parents()).toEqual({ a: 'root', root: '' });

  start(span('open'), span('waiting'));
  end(span('waiting', 'open'));
  edit('processors: {}');
  await twoSeconds();
  expect(parents()).toHaveProperty('waiting');
  expectBalance();
});

test('an unchanged exporter stays open, and a changed one delivers before it closes', async () => {
  const exporting = (verbosity: string) => `
receivers: { otlp: }
exporters: { debug/same: , debug/changed: { verbosity: ${verbosity} } }
service: { pipelines: { logs: { receivers: [otlp], exporters: [debug/same, debug/changed] } } }`;
  const { pipeline, edit, destinations } = openPipeline({ yaml: exporting('basic') });
  const states = () =>
    destinations
      .filter(({ signal }) => signal === 'logs')
      .map(({ records, closed }) => [records.length, closed]);
  const delivery = Promise.withResolvers();
  destinations.find(({ id }) => id === 'debug/changed').delivery = delivery.promise;
  pipeline.consumeLog(log('before'));
  edit(exporting('detailed'));
  await twoSeconds();
  pipeline.consumeLog(log('after'));
  expect(states()).toEqual([
    [2, false],
    [1, false],
    [1, false],
  ]);
  delivery.resolve(true);
  await twoSeconds();
  expect(states()).toEqual([
    [2, false],
    [1, true],
    [1, false],
  ]);
});
