import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { HEARTBEAT_MS, Lock, SILENCE_MS } from '../../src/filelog/offsets/lock.ts';
import { logFolder } from './tailing.ts';

test.each([{}, { storage: 'file_storage' }])(
  'one receiver reads, and the next takes over where it stopped: %j',
  async (settings) => {
    const logs = logFolder();
    logs.write('app.log', 'one\ntw');
    const [first, second, third] = [logs.start(settings), logs.start(settings), logs.start(settings)];
    expect([await third.poll(), await second.poll(), await first.poll()]).toEqual([[], [], ['one']]);
    await second.receiver.stop(false);
    await first.receiver.stop(false);
    logs.append('app.log', 'o\n');
    const latecomer = logs.start(settings);
    expect([await latecomer.poll(), await third.poll(), first.sink.bodies]).toEqual([[], ['two'], ['one']]);
  },
);

test('without storage, a start after everyone has left follows start_at', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\n');
  await logs.start().receiver.stop(false);
  expect(await logs.start().poll()).toEqual(['one']);
});

test('receivers with other patterns do not wait for each other', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\n');
  expect([await logs.start().poll(), await logs.start({ include: [logs.at('app.*')] }).poll()]).toEqual([
    ['one'],
    ['one'],
  ]);
});

test('a waiting receiver that is the first to get new patterns goes on from the offsets of the reading one', async () => {
  const logs = logFolder();
  logs.write('app.log', 'old\n');
  const [reading, waiting] = [logs.start({ start_at: 'end' }), logs.start({ start_at: 'end' })];
  logs.append('app.log', 'new\n');
  const changed = { start_at: 'end', include: [logs.at('app.*')] };
  const [first, second] = [await waiting.reload(changed), await reading.reload(changed)];
  expect([await first.poll(), await second.poll()]).toEqual([['new'], []]);
});

test('says so when it waits for a receiver that shares its storage and reads other files', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\n');
  logs.start({ storage: 'file_storage' });
  const { poll, sink } = logs.start({ storage: 'file_storage', include: [logs.at('other')] });
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 6000);
  await poll();
  clock.mockRestore();
  expect(sink.warnings).toEqual([expect.stringContaining('not reading: a process with other settings')]);
});

test('a holder that falls silent loses the lock, and notices', () => {
  const folder = logFolder().at('lock');
  const [silent, next] = [new Lock(folder), new Lock(folder)];
  expect([silent.check('a'), next.check('a'), silent.check('a')]).toEqual(['acquired', 'waiting', 'held']);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + SILENCE_MS + HEARTBEAT_MS });
  onTestFinished(() => void vi.useRealTimers());
  expect([next.check('a'), silent.check('a')]).toEqual(['acquired', 'waiting']);
});

test("a holder in another container is judged by its ticket's age, not by its process id", () => {
  const logs = logFolder();
  new Lock(logs.at('model')).check('a');
  const model = JSON.parse(
    readFileSync(path.join(logs.at('model'), readdirSync(logs.at('model'))[0]), 'utf8'),
  );
  const unusedPid = 2 ** 30;
  logs.write('here/1', JSON.stringify({ ...model, pid: unusedPid }));
  logs.write('there/1', JSON.stringify({ ...model, pid: unusedPid, space: 'another' }));
  const lock = new Lock(logs.at('there'));
  expect([new Lock(logs.at('here')).check('a'), lock.check('a')]).toEqual(['acquired', 'waiting']);
  utimesSync(logs.at('there/1'), 0, 0);
  expect(lock.check('a')).toBe('acquired');
});
