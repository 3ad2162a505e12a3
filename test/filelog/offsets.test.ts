import { existsSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { CollectingSink } from './harness.ts';
import { logFolder, until } from './tailing.ts';

const stored = { storage: 'file_storage' };
const polling = { ...stored, poll_interval: '10ms' };
const recombine = {
  type: 'recombine',
  combine_field: 'body',
  is_first_entry: 'body startsWith "S"',
  force_flush_period: '1h',
};

/** A sink whose checkpoints wait for the test's answer. */
function slowSink() {
  const answers: ((isDelivered: boolean) => void)[] = [];
  const sink = new CollectingSink();
  sink.checkpoint = () => new Promise((resolve) => answers.push(resolve));
  const asked = () => until(() => expect(answers).not.toHaveLength(0));
  return { sink, asked, answer: (isDelivered: boolean) => asked().then(() => answers.shift()!(isDelivered)) };
}

test('offsets advance only past what was delivered, and what was not is read again', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\n');
  const { sink, asked, answer } = slowSink();
  logs.start(polling, { sink });
  await asked();
  logs.append('app.log', 'two\n');
  await until(() => expect(sink.bodies).toEqual(['one', 'two']));
  expect(logs.offsets()).toEqual([0]);
  await answer(true);
  await until(() => expect(logs.offsets()).toEqual([4]));
  await answer(false);
  await until(() => expect(sink.bodies).toEqual(['one', 'two', 'two']));
  expect(logs.offsets()).toEqual([4]);
  expect(sink.warnings.join()).toContain('will be read again');
  await answer(true);
  await until(() => expect(logs.offsets()).toEqual([8]));
});

test('the offset stays before a line that an operator holds', async () => {
  const logs = logFolder();
  logs.write('app.log', 'S1\na\nS2\nb\n');
  const { sink } = logs.start({ ...polling, operators: [recombine] });
  await until(() => expect(logs.offsets()).toEqual([5]));
  expect(sink.bodies).toEqual(['S1\na']);
});

test('a restart keeps the header, the encoding and the record number, and stores no text', async () => {
  const logs = logFolder();
  const header = { pattern: '^#', metadata_operators: [{ type: 'regex_parser', regex: '#(?P<owner>.*)' }] };
  const settings = { ...stored, header, include_file_record_number: true };
  logs.write('app.log', Buffer.from('\ufeff#secret\none\ntw', 'utf16le'));
  const first = logs.start(settings);
  await first.receiver.stop(false);
  logs.append('app.log', Buffer.from('o\n#three\n', 'utf16le'));
  const second = logs.start(settings);
  expect([first.sink.bodies, await second.poll()]).toEqual([['one'], ['two', '#three']]);
  expect(Object.fromEntries(second.sink.records[0].attributes)).toMatchObject({
    owner: 'secret',
    'log.file.record_number': 2,
  });
  expect(readFileSync(logs.offsetsPath, 'utf8')).not.toContain('secret');
  if (process.platform !== 'win32') expect(statSync(logs.offsetsPath).mode & 0o777).toBe(0o600);
});

test('offsets of format version 1 still open', async () => {
  const logs = logFolder();
  const fixture = readFileSync(path.join(import.meta.dirname, 'offsets-version-1.txt'), 'utf8');
  logs.write('storage/filelog.offsets.json', fixture);
  logs.write('app.log', 'one\ntwo\nthree\n');
  const { poll, sink } = logs.start({ ...stored, include_file_record_number: true });
  expect(await poll()).toEqual(['three']);
  expect(sink.records[0].attributes.get('log.file.record_number')).toBe(3);
});

test.each([
  ['{"version":1,"fil', 'it is not JSON'],
  ['{"version":2,"files":[]}', 'its format version is 2, not 1'],
  ['{"version":1,"files":[{"path":"a","offset":-1}]}', 'its list of files is damaged'],
])('offsets that cannot be used are kept and named: %s', async (text, reason) => {
  const logs = logFolder();
  logs.write('storage/filelog.offsets.json', text);
  logs.write('app.log', 'one\n');
  const { poll, sink } = logs.start(stored);
  expect(await poll()).toEqual(['one']);
  expect(sink.warnings).toEqual([expect.stringContaining(`${logs.offsetsPath}.unreadable: ${reason}`)]);
  expect(readFileSync(`${logs.offsetsPath}.unreadable`, 'utf8')).toBe(text);
});

test('a missing storage directory is named, and reading goes on', async () => {
  const logs = logFolder();
  logs.write('app.log', 'one\n');
  const { poll, sink } = logs.start(stored, { createDirectory: false });
  expect(await poll()).toEqual(['one']);
  expect(sink.warnings).toEqual([expect.stringContaining('set create_directory')]);
  expect(existsSync(logs.at('storage'))).toBe(false);
});

test('a stored file that is now excluded is not read, even after its rotation', async () => {
  const logs = logFolder();
  logs.write('private.log', 'one\n');
  await logs.start(stored).receiver.stop(false);
  logs.append('private.log', 'two\n');
  const { poll } = logs.start({ ...stored, exclude: ['**/private*'] });
  await poll();
  logs.rename('private.log', 'private.log.1');
  expect(await poll()).toEqual([]);
});

test.runIf(process.platform !== 'win32')(
  'a file that cannot be opened for a while is named and not forgotten',
  async () => {
    const logs = logFolder();
    logs.write('app.log', 'one\n');
    await logs.start(stored).receiver.stop(false);
    logs.rename('app.log', 'away');
    // A link to itself fails to open for root too.
    symlinkSync('app.log', logs.at('app.log'));
    const { poll, sink } = logs.start(stored);
    for (let count = 0; count < 5; count++) await poll();
    expect(sink.warnings.join()).toContain(`cannot read ${logs.at('app.log')}: ELOOP`);
    logs.append('away', 'two\n');
    logs.rename('away', 'app.log');
    expect(await poll()).toEqual(['two']);
  },
);

describe('at exit', () => {
  test('without storage, unread and unfinished lines and open batches are all handed on', () => {
    const logs = logFolder();
    const { receiver, sink } = logs.start({ operators: [recombine] });
    logs.write('app.log', 'S1\na\nS2\npart');
    receiver.drain();
    receiver.drain();
    expect(sink.bodies).toEqual(['S1\na', 'S2\npart']);
  });

  test('without storage, what a full queue leaves unread is reported', () => {
    const logs = logFolder();
    logs.write('app.log', 'one\ntwo\n');
    const { receiver, sink } = logs.start({}, { sink: Object.assign(new CollectingSink(), { capacity: 0 }) });
    receiver.drain();
    receiver.settle!();
    expect(sink.warnings).toEqual([expect.stringContaining('stopped with 8 bytes unread')]);
  });

  test.each([
    ['all went out', () => {}, 5],
    ['some logs are still held', (account) => account.addHolder(() => 1), 0],
    ['some logs were lost', (account) => account.lose('exit', 1), 0],
  ])('with storage, an unfinished line is left in the file; the offset when %s', (_, befall, offset) => {
    const logs = logFolder();
    logs.write('app.log', 'S1\na\npart');
    const { receiver, sink } = logs.start({ ...stored, operators: [recombine] });
    receiver.drain();
    befall(sink.diagnostics.ledger.logs);
    receiver.settle!();
    expect([sink.bodies, logs.offsets()]).toEqual([['S1\na'], [offset]]);
  });

  test.each([{}, stored])('a process that goes on after all repeats nothing: %j', async (settings) => {
    const logs = logFolder();
    logs.write('app.log', 'one\n');
    const { receiver, poll } = logs.start(settings);
    receiver.drain();
    receiver.settle!();
    logs.append('app.log', 'two\n');
    expect(await poll()).toEqual(['one', 'two']);
  });
});

describe('at a reload', () => {
  test('reading goes on in the middle of a line and of a deleted file, with the new settings', async () => {
    const logs = logFolder();
    logs.write('app.log', 'S1\na\npa');
    const before = logs.start({ operators: [recombine] });
    await before.poll();
    logs.append('app.log', 'rt\n');
    logs.remove('app.log');
    logs.write('new.log', 'new\n');
    const after = await before.reload({ start_at: 'end', attributes: { version: '2' } });
    expect(await after.poll()).toEqual(['S1\na', 'part', 'new']);
    expect(after.sink.records.map(({ attributes }) => attributes.get('version'))).toEqual([
      undefined,
      '2',
      '2',
    ]);
  });

  test('new patterns apply at once, and start_at applies to the files that they add', async () => {
    const logs = logFolder();
    for (const name of ['kept', 'removed', 'added']) logs.write(name, `old ${name}\n`);
    const before = logs.start({ include: [logs.at('kept'), logs.at('removed')], start_at: 'end' });
    const after = await before.reload({ include: [logs.at('kept'), logs.at('added')], start_at: 'end' });
    for (const name of ['kept', 'removed', 'added']) logs.append(name, `new ${name}\n`);
    expect(await after.poll()).toEqual(['new kept', 'new added']);
  });

  test('a failure that is learnt afterwards still has the lines read again', async () => {
    const logs = logFolder();
    logs.write('app.log', 'one\n');
    const { sink, asked, answer } = slowSink();
    const before = logs.start(polling, { sink });
    await asked();
    await before.reload(polling);
    await answer(false);
    await answer(true);
    sink.checkpoint = async () => true;
    await until(() => expect(sink.bodies).toEqual(['one', 'one']));
  });
});
