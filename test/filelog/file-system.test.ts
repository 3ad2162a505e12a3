import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { logFolder, numbered, until } from './tailing.ts';

/** Permissions do not stop root, who often runs the tests, so the refusals are staged. */
let staged: { closed: Set<string>; hasSharedMemory: boolean; reads: number };

beforeEach(() => {
  staged = { closed: new Set(), hasSharedMemory: true, reads: 0 };
  const isClosed = (name) => staged.closed.has(String(name).replace(/\/$/, ''));
  const refusal = Object.assign(new Error('permission denied'), { code: 'EACCES' });
  const wrap = (method, wrapper) => {
    const call = fs[method];
    vi.spyOn(fs, method).mockImplementation((...parts) => wrapper(() => call(...parts), ...parts));
  };
  for (const method of ['readdirSync', 'realpathSync']) {
    wrap(method, (call, name) => {
      if (isClosed(name)) throw refusal;
      return call();
    });
  }
  wrap('readdir', (call, name, _options, done) => (isClosed(name) ? done(refusal) : call()));
  wrap('existsSync', (call, name) => (name !== '/dev/shm' || staged.hasSharedMemory) && call());
  wrap('readSync', (call) => ++staged.reads && call());
  syncBuiltinESMExports();
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  syncBuiltinESMExports();
});

test('a folder or link that cannot be read is named once, and the other files are read', async () => {
  const logs = logFolder();
  logs.write('open/a.log', 'a\n');
  logs.write('closed/b.log', 'b\n');
  fs.symlinkSync(logs.at('closed/b.log'), logs.at('open/link.log'));
  staged.closed.add(logs.at('closed')).add(logs.at('open/link.log'));
  const { poll, sink } = logs.start({ include: [logs.at('*/*.log')] });
  expect(await poll()).toEqual(['a']);
  expect(sink.warnings.toSorted()).toEqual(
    ['closed', 'open/link.log'].map(
      (name) => `[@org/otel] filelog: cannot read ${logs.at(name)}: permission denied\n`,
    ),
  );
});

test('a file is not read again after its folder could not be listed for a while', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\n');
  const { poll, sink } = logs.start({ poll_interval: '10ms' });
  await poll();
  staged.closed.add(logs.at(''));
  await until(() => expect(sink.warnings.join()).toContain('cannot read'));
  const now = performance.now.bind(performance);
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + 60_000);
  for (let polls = 0; polls < 5; polls++) await poll();
  clock.mockRestore();
  staged.closed.clear();
  logs.append('app.log', 'two\n');
  expect(await poll()).toEqual(['one', 'two']);
});

test('a pattern with no wildcard needs no listing of its folder', async () => {
  const logs = logFolder();
  logs.write('logs/app.log', 'one\n');
  staged.closed.add(logs.at('logs'));
  const { poll, sink } = logs.start({ include: [logs.at('logs/app.log')] });
  expect([await poll(), sink.warnings]).toEqual([['one'], []]);
});

test('a start and a restart take a few reads for each file, however many there are', async () => {
  const logs = logFolder();
  const texts = numbered(0, 200).map((text, index) => text + 'x'.repeat(index));
  texts.forEach((text, index) => logs.write(`${index}.log`, `${text}\n`));
  for (const expected of [texts.toSorted(), []]) {
    staged.reads = 0;
    const { receiver, sink } = logs.start({ storage: 'file_storage' });
    expect(staged.reads).toBeLessThan(5 * texts.length);
    if (expected.length > 0) await until(() => expect(sink.records).toHaveLength(texts.length));
    await receiver.stop(false);
    expect(sink.bodies.toSorted()).toEqual(expected);
  }
});

test.runIf(process.platform === 'linux')(
  'with no usable temporary folder, still only one reads',
  async () => {
    const logs = logFolder();
    logs.write('app.log', 'one\n');
    vi.stubEnv('TMPDIR', logs.at('app.log/tmp'));
    const [first, second] = [logs.start(), logs.start()];
    expect([await first.poll(), await second.poll(), first.sink.warnings]).toEqual([['one'], [], []]);
  },
);

test('with nowhere to keep a lock, reading goes on, with a warning', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\n');
  for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, logs.at('app.log/tmp'));
  staged.hasSharedMemory = false;
  const { poll, sink } = logs.start();
  expect(await poll()).toEqual(['one']);
  expect(sink.warnings).toEqual([expect.stringContaining('Set storage or TMPDIR')]);
});
