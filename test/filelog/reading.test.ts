import { execFileSync } from 'node:child_process';
import { readdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { userInfo } from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { CollectingSink } from './harness.ts';
import { asLines, logFolder, numbered, until } from './tailing.ts';

test('start_at end skips old lines, but not those written right after the start, nor later files', async () => {
  const logs = logFolder();
  logs.write('app.log', 'old\n');
  logs.write('empty.log', '');
  const { sink } = logs.start({ start_at: 'end', poll_interval: '10ms', include: [logs.at('**/*.log')] });
  logs.append('app.log', 'new\n');
  logs.append('empty.log', 'first\n');
  logs.write('later/deep.log', 'later\n');
  await until(() => expect(sink.bodies.toSorted()).toEqual(['first', 'later', 'new']));
  expect(sink.records[0].observedTime).toBeGreaterThan(BigInt(Date.now() - 60_000) * 1_000_000n);
});

test('a line without its newline waits for force_flush_period, and is not repeated', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\npart');
  const { sink } = logs.start({ poll_interval: '10ms', force_flush_period: '30ms' });
  await until(() => expect(sink.bodies).toEqual(['one', 'part']));
  logs.append('app.log', 'rest\n');
  await until(() => expect(sink.bodies).toEqual(['one', 'part', 'rest']));
});

test('recombine hands on a batch after its force_flush_period', async () => {
  const logs = logFolder();
  logs.write('app.log', 'S\nmore\n');
  const recombine = {
    type: 'recombine',
    combine_field: 'body',
    is_first_entry: 'body == "S"',
    force_flush_period: '30ms',
  };
  const { sink } = logs.start({ poll_interval: '10ms', operators: [recombine] });
  await until(() => expect(sink.bodies).toEqual(['S\nmore']));
});

test('a pause for a full queue does not make recombine cut an entry whose rest is in the file', async () => {
  const logs = logFolder();
  // Several turns long, so that other.log gets its turn in the middle of an entry.
  const traces = numbered(0, 10_000).map((text) => `S ${text}\nat a\nat bb`);
  logs.write('app.log', asLines([...traces, 'S last']));
  logs.write('other.log', 'S one\nS two\nS three\n');
  const sink = new CollectingSink();
  let pauseEnds: number | undefined;
  sink.hasRoom = () =>
    sink.records.at(-1)?.body !== 'S one' || performance.now() > (pauseEnds ??= performance.now() + 150);
  const recombine = {
    type: 'recombine',
    combine_field: 'body',
    is_first_entry: 'body startsWith "S"',
    force_flush_period: '50ms',
  };
  logs.start(
    { include: [logs.at('app.log'), logs.at('other.log')], poll_interval: '10ms', operators: [recombine] },
    { sink },
  );
  await until(() => expect(sink.bodies).toContain('S last'));
  expect(sink.bodies.filter((body) => String(body).includes('at '))).toEqual(traces);
});

test('recombine never joins lines of two files', async () => {
  const logs = logFolder();
  logs.write('a.log', 'a1\n');
  logs.write('b.log', 'b1\nb2;\n');
  const { poll } = logs.start({
    operators: [{ type: 'recombine', combine_field: 'body', is_last_entry: 'body endsWith ";"' }],
  });
  await poll();
  logs.append('a.log', 'a2;\n');
  expect(await poll()).toEqual(['b1\nb2;', 'a1\na2;']);
});

test.each([
  ['utf-8', 'é😀\u0a41中', ''],
  ['utf-8', 'é😀中', '\ufeff'],
  ['utf-16le', 'é😀\u0a41\u4e00', '\ufeff'],
  ['utf-16be', 'é😀\u4e00\u0a41', ''],
  ['big5', '中許功', ''],
  ['shift_jis', '日ｱ表', ''],
  ['gb18030', '中é😀', ''],
])('%s reads the same wherever the writes end (%s)', async (encoding, alphabet, mark) => {
  const word = fc.string({ unit: fc.constantFrom(...alphabet, 'x'), minLength: 1, maxLength: 4 });
  const sizes = fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 1 });
  const property = fc.asyncProperty(
    fc.array(word, { minLength: 2, maxLength: 4 }),
    sizes,
    fc.boolean(),
    async (words, steps, isMultiline) => {
      const logs = logFolder();
      const entries = words.map((text) => (isMultiline ? `S${text}\r\n ${text}` : text));
      const bytes = iconv.encode(`${mark}${entries.join('\r\n')}\r\n`, encoding);
      const { poll, receiver, sink } = logs.start({
        encoding,
        multiline: isMultiline ? { line_start_pattern: '^S' } : {},
      });
      for (let [at, index] = [0, 0]; at < bytes.length; index++) {
        logs.append('app.log', bytes.subarray(at, (at += steps[index % steps.length])));
        await poll();
      }
      await receiver.stop(false);
      expect(sink.bodies).toEqual(entries);
    },
  );
  await fc.assert(property, { seed: 9, numRuns: 8 });
});

test.each([
  ['lines', {}, (text: string) => text],
  ['a start pattern', { line_start_pattern: '^line' }, (text: string) => `${text}\n é line`],
  ['an end pattern', { line_end_pattern: 'END$' }, (text: string) => `${text} ENDEND é\nEND`],
])('entries that cross chunks stay whole, with exact offsets: %s', async (_, multiline, expand) => {
  const logs = logFolder();
  const entries = numbered(0, 20_000).map(expand);
  entries[7] = expand(`line ${'é'.repeat(200_000)}`);
  const bytes = Buffer.from(asLines(entries));
  logs.write('app.log', bytes);
  const { sink, receiver } = logs.start({ multiline, include_file_record_offset: true });
  await until(() => expect(sink.records.length).toBeGreaterThanOrEqual(entries.length - 1));
  await receiver.stop(false);
  expect(sink.bodies).toEqual(entries);
  const offset = sink.records.at(-1)!.attributes.get('log.file.record_offset') as number;
  expect(bytes.subarray(offset).toString().trim()).toBe(entries.at(-1));
});

test.each([
  ['split', [...Array(300).fill('x'.repeat(1000)), 'y', 'next']],
  ['truncate', ['x'.repeat(1000), 'next']],
])('a line far beyond max_log_size and a chunk: %s', async (behaviour, expected) => {
  const logs = logFolder();
  logs.write('app.log', `${'x'.repeat(300_000)}y\nnext\n`);
  const { sink } = logs.start({ max_log_size: 1000, max_log_size_behavior: behaviour });
  await until(() => expect(sink.bodies).toEqual(expected));
});

test('a full queue pauses reading, also for a file that is deleted meanwhile', async () => {
  const logs = logFolder();
  logs.write('app.log', asLines(numbered(0, 30_000)));
  const sink = Object.assign(new CollectingSink(), { capacity: 3 });
  logs.start({ poll_interval: '10ms' }, { sink });
  await until(() => expect(sink.records).toHaveLength(3));
  logs.remove('app.log');
  sink.capacity = 10;
  await until(() => expect(sink.records).toHaveLength(10));
  sink.capacity = Infinity;
  await until(() => expect(sink.records).toHaveLength(30_000));
  expect(sink.bodies).toEqual(numbered(0, 30_000));
});

test('the event loop turns while a large file is read, and a small file does not wait for it', async () => {
  const logs = logFolder();
  logs.write('large.log', asLines(numbered(0, 100_000)));
  logs.write('small.log', 'small\n');
  const { sink } = logs.start();
  const counts = new Set<number>();
  while (sink.records.length <= 100_000) {
    counts.add(sink.records.length);
    await new Promise((resolve) => setTimeout(resolve));
  }
  expect(counts.size).toBeGreaterThan(2);
  expect(sink.bodies.indexOf('small')).toBeLessThan(20_000);
});

test.runIf(process.platform === 'linux')(
  'at most max_concurrent_files are open, and none after the stop',
  async () => {
    const logs = logFolder();
    const openFiles = () =>
      readdirSync('/proc/self/fd', { withFileTypes: true }).filter(({ name }) => {
        try {
          return readlinkSync(`/proc/self/fd/${name}`).startsWith(logs.at(''));
        } catch {
          return false;
        }
      }).length;
    const { poll, receiver } = logs.start({ max_concurrent_files: 3 });
    for (const round of [0, 10]) {
      numbered(round, round + 10).forEach((text, index) => logs.append(`${index}.log`, `${text}\n`));
      expect((await poll()).toSorted()).toEqual(numbered(0, round + 10).sort());
      expect(openFiles()).toBe(3);
    }
    await receiver.stop(false);
    expect(openFiles()).toBe(0);
  },
);

test.runIf(process.platform !== 'win32')(
  'follows a symlink that is repointed, and passes over pipes and dead links',
  async () => {
    const logs = logFolder();
    logs.write('real/1.txt', 'one\n');
    logs.write('real/2.txt', 'two\n');
    symlinkSync(logs.at('real/1.txt'), logs.at('app.log'));
    symlinkSync(logs.at('nowhere'), logs.at('dead.log'));
    execFileSync('mkfifo', [logs.at('pipe.log')]);
    const { poll, sink } = logs.start({
      include_file_name_resolved: true,
      include_file_owner_name: true,
      include_file_owner_group_name: true,
    });
    await poll();
    logs.append('real/1.txt', 'one more\n');
    rmSync(logs.at('app.log'));
    symlinkSync(logs.at('real/2.txt'), logs.at('app.log'));
    expect(await poll()).toEqual(['one', 'one more', 'two']);
    expect(Object.fromEntries(sink.records[2].attributes)).toEqual({
      'log.file.name': 'app.log',
      'log.file.name_resolved': '2.txt',
      'log.file.owner.name': userInfo().username,
      'log.file.owner.group.name': execFileSync('id', ['-gn'], { encoding: 'utf8' }).trim(),
    });
    expect(sink.warnings).toEqual([]);
  },
);

test('a relative pattern gives a relative path, and folders may have special characters', async () => {
  const logs = logFolder();
  logs.write('my logs (1)/@a+b!/app.log', 'one\n');
  logs.write('my logs (1)/@a+b!/skip.log', 'two\n');
  const folder = path.relative('.', logs.at('my logs (1)/@a+b!'));
  const { poll, sink } = logs.start({
    include: [`./${folder}/*.log`],
    exclude: [`${folder}/[!a]*`],
    include_file_path: true,
  });
  expect(await poll()).toEqual(['one']);
  expect(sink.records[0].attributes.get('log.file.path')).toBe(path.join(folder, 'app.log'));
});

test.each([
  [
    'another encoding',
    Buffer.from('one\ncafé\nthé\n', 'latin1'),
    {},
    /byte 4 of .*app.log has bytes that became U\+FFFD. Check encoding/,
  ],
  ['CR as its line end', 'one\rtwo\r', {}, /CR alone as a line end/],
  [
    'another delimiter',
    '1;2\n',
    { attributes: { h: 'a;b' }, operators: [{ type: 'csv_parser', header_attribute: 'h' }] },
    /its header has no ","; set delimiter/,
  ],
  ['a true U+FFFD and a CR inside a line, which are fine', 'a\r\ufffd\n', {}, /^$/],
  ['CR as its line end and a pattern for it', 'one\rtwo\r', { multiline: { line_end_pattern: '\r' } }, /^$/],
])('names the cause for a file with %s', async (_, content, settings, warning) => {
  const logs = logFolder();
  logs.write('app.log', content);
  const { receiver, sink } = logs.start(settings);
  await receiver.stop(false);
  expect(sink.warnings.join()).toMatch(warning);
  expect(sink.records).not.toEqual([]);
});

test('says when no file matches', () => {
  const logs = logFolder();
  expect(logs.start().sink.warnings).toEqual([
    `[@org/otel] filelog: no file matches ${logs.at('*.log')} yet\n`,
  ]);
});

test('counts what operators drop, and warns without quoting the line', async () => {
  const logs = logFolder();
  logs.write('app.log', 'secret\n{"a":1}\n{"a":2}\n');
  const operators = [
    { type: 'json_parser', on_error: 'drop' },
    { type: 'filter', id: 'ones', expr: 'attributes.a == 1' },
  ];
  const { poll, sink } = logs.start({ operators });
  expect(await poll()).toEqual(['{"a":2}']);
  expect(sink.diagnostics.ledger.logs.snapshot()).toMatchObject({
    created: 3,
    dropped: { 'filelog: json_parser': 1, 'filelog: ones': 1 },
  });
  expect(sink.warnings).toEqual([
    expect.stringContaining(`json_parser failed on the line at byte 0 of ${logs.at('app.log')}`),
  ]);
  expect(sink.warnings[0]).not.toContain('secret');
});

test("the receiver's resource lies over the process's, and equal ones are shared", async () => {
  const logs = logFolder();
  logs.write('app.log', 'a\nb\na\n');
  const sink = new CollectingSink();
  sink.resource.attributes.set('service.name', 'shop').set('host.name', 'web-1');
  await logs.start({ resource: { 'service.name': 'EXPR(body)' } }, { sink }).poll();
  expect(Object.fromEntries(sink.records[1].resource.attributes)).toEqual({
    'service.name': 'b',
    'host.name': 'web-1',
  });
  expect(sink.records[2].resource).toBe(sink.records[0].resource);
  expect(sink.resource.attributes.get('service.name')).toBe('shop');
});
