import { closeSync, openSync, writeSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { asLines, logFolder, numbered, until } from './tailing.ts';

type Logs = ReturnType<typeof logFolder>;

const ROTATIONS = {
  rename: (logs: Logs, to: string) => logs.rename('app.log', to),
  'copy-truncate'(logs: Logs, to: string) {
    logs.copy('app.log', to);
    logs.truncate('app.log');
  },
};
const BANNER = '#'.repeat(1500);

describe.each(Object.entries(ROTATIONS))('%s', (_, rotate) => {
  test.each([
    ['*.log', 'app.log'],
    ['*.log*', 'app.log.1'],
  ])('the old file is read to its end first, with include %s', async (pattern, rotatedName) => {
    const logs = logFolder();
    logs.write('app.log', 'one\nt');
    const { poll, sink } = logs.start({ include: [logs.at(pattern)] });
    await poll();
    logs.append('app.log', 'wo\n');
    rotate(logs, 'app.log.1');
    logs.append('app.log', 'three, which is longer than all before it\n');
    await poll();
    expect(await poll()).toEqual(['one', 'two', 'three, which is longer than all before it']);
    expect(sink.records.map(({ attributes }) => attributes.get('log.file.name'))).toEqual([
      'app.log',
      rotatedName,
      'app.log',
    ]);
  });

  test.each([['c'], ['a line that is longer than the old ones']])(
    'files that start with one long banner are told apart: %s',
    async (text) => {
      const logs = logFolder();
      logs.write('app.log', asLines([BANNER, 'first']));
      const { poll } = logs.start();
      await poll();
      logs.append('app.log', 'second\n');
      rotate(logs, 'app.log.1');
      logs.append('app.log', asLines([BANNER, text]));
      expect(await poll()).toEqual([BANNER, 'first', 'second', BANNER, text]);
    },
  );

  test('while the service is down', async () => {
    const logs = logFolder();
    logs.write('app.log', 'one\n');
    await logs.start({ storage: 'file_storage' }).receiver.stop(false);
    logs.append('app.log', 'two\n');
    rotate(logs, 'app-2024.log.1');
    logs.append('app.log', 'three\n');
    expect(await logs.start({ storage: 'file_storage', start_at: 'end' }).poll()).toEqual(['two', 'three']);
  });
});

test('a copy that lacks lines already read from the original is not read again', async () => {
  const logs = logFolder();
  const settings = { include: [logs.at('app.log*')], storage: 'file_storage' };
  logs.write('app.log', asLines(numbered(0, 500)));
  const { poll, receiver } = logs.start(settings);
  await poll();
  logs.copy('app.log', 'app.log.1');
  logs.append('app.log', asLines(numbered(500, 600)));
  await poll();
  logs.truncate('app.log');
  logs.append('app.log', asLines(numbered(600, 610)));
  for (let count = 0; count < 3; count++) expect(await poll()).toEqual(numbered(0, 610));
  await receiver.stop(false);
  expect(await logs.start(settings).poll()).toEqual([]);
});

test('among files that share a banner, each copy goes with its own original', async () => {
  const logs = logFolder();
  const { poll } = logs.start({ include: [logs.at('*.log*')] });
  logs.write('idle.log', asLines([BANNER]));
  await poll();
  logs.write('app.log', asLines([BANNER, 'a long first line']));
  logs.append('idle.log', 'idle\n');
  await poll();
  logs.append('app.log', 'second\n');
  logs.copy('app.log', 'app.backup');
  logs.write('app.log', asLines([BANNER]));
  logs.write('other.log', asLines([BANNER, 'short']));
  await poll();
  logs.copy('other.log', 'other.log.1');
  const bodies = (await poll()).filter((body) => body !== BANNER);
  expect(bodies.toSorted()).toEqual(['a long first line', 'idle', 'second', 'short']);
});

test('a writer may go on with a renamed file', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\n');
  const { poll } = logs.start();
  logs.rename('app.log', 'elsewhere');
  for (let count = 0; count < 4; count++) await poll();
  logs.append('elsewhere', 'two\n');
  expect(await poll()).toEqual(['one', 'two']);
});

test('a file that is replaced by a longer version of itself goes on', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\n');
  const { poll } = logs.start();
  await poll();
  logs.write('new', 'one\ntwo\n');
  logs.rename('new', 'app.log');
  expect(await poll()).toEqual(['one', 'two']);
});

test('the last line of a deleted file is handed on, and the file is then forgotten', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\nlast');
  const { poll, sink } = logs.start({ poll_interval: '10ms', storage: 'file_storage' });
  await poll();
  logs.remove('app.log');
  await until(() => expect(sink.bodies).toEqual(['one', 'last']));
  await until(() => expect(logs.offsets()).toEqual([]));
  logs.write('app.log', 'one\nlast\n');
  await until(() => expect(sink.bodies).toEqual(['one', 'last', 'one', 'last']));
});

test('the zeros that a writer without O_APPEND leaves after a truncation are no records', async () => {
  const logs = logFolder();
  const descriptor = openSync(logs.at('app.log'), 'w');
  const { sink } = logs.start({ poll_interval: '10ms' });
  for (const end of [10_000, 20_000, 30_000]) {
    writeSync(descriptor, asLines(numbered(end - 10_000, end)));
    await until(() => expect(sink.records).toHaveLength(end));
    ROTATIONS['copy-truncate'](logs, `app.log.${end}`);
  }
  closeSync(descriptor);
  expect(sink.bodies).toEqual(numbered(0, 30_000));
});

test('says so when a truncation takes unread lines and leaves no copy', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\ntwo\n');
  const { sink } = logs.start({ poll_interval: '10ms' });
  logs.truncate('app.log');
  await until(() =>
    expect(sink.warnings.join()).toContain('app.log was truncated or removed with 8 bytes or more unread'),
  );
});

test('any order of writes, rotations, polls, reloads and restarts gives each line once', async () => {
  const steps = fc.array(
    fc.constantFrom('few', 'many', 'rename', 'copy-truncate', 'copy', 'poll', 'reload', 'restart'),
    { minLength: 10, maxLength: 30 },
  );
  const property = fc.asyncProperty(steps, fc.constantFrom(1, 2, 1024), async (actions, limit) => {
    const logs = logFolder();
    const settings = { include: [logs.at('app.log*')], storage: 'file_storage', max_concurrent_files: limit };
    let running = logs.start(settings);
    let count = 0;
    for (const [index, action] of actions.entries()) {
      const added = { few: 2, many: 200 }[action] ?? 0;
      logs.append('app.log', asLines(numbered(count, (count += added))));
      if (action === 'rename' || action === 'copy-truncate') ROTATIONS[action](logs, `app.log.${index}`);
      if (action === 'poll') await running.poll();
      if (action === 'reload') running = await running.reload(settings);
      if (action === 'copy') {
        logs.copy('app.log', `app.log.${index}`);
        await running.poll();
        logs.truncate('app.log');
      }
      if (action === 'restart') {
        await running.receiver.stop(false);
        running = logs.start(settings, { sink: running.sink });
      }
    }
    await running.receiver.stop(false);
    expect(running.sink.bodies.toSorted()).toEqual(numbered(0, count).sort());
  });
  await fc.assert(property, { seed: 9, numRuns: 30 });
});
