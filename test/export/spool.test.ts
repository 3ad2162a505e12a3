import fs from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { createDiagnostics } from '../../src/diagnostics/diagnostics.ts';
import { Spool, SpoolFolder } from '../../src/export/spool/spool.lazy.ts';
import { makeProject } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';
import { otlp, QUICK_RETRY, setUp, span } from './support.ts';

const headers = { authorization: 'Bearer s3cr3t' };

/** A spool that an ended process has left, with one batch for each name. */
async function leftBehind(names) {
  const receiver = await startReceiver();
  await receiver.stop();
  const spoolDir = path.join(makeProject(), 'spool');
  const settings = otlp(receiver.url, 'http/protobuf', { headers, batch: { maxBatchItems: 1 } });
  const { open, stats } = setUp({ spoolDir });
  const queue = open(settings);
  queue.send(names.map((name) => span(name)));
  expect(await queue.checkpoint()).toBe(true);
  await queue.shutdown();
  expect(stats()).toMatchObject({ spooled: names.length, held: 0, lost: {} });
  await receiver.restart();
  const files = () => fs.readdirSync(spoolDir).map((name) => path.join(spoolDir, name));
  const fileOf = (name) => files().find((file) => fs.readFileSync(file).includes(name));
  return { receiver, spoolDir, settings, files, fileOf };
}

test('files are versioned, owner-only and without credentials, and only their own destination gets them', async () => {
  const { receiver, spoolDir, settings, files } = await leftBehind(['first', 'second']);
  expect(fs.statSync(spoolDir).mode & 0o777).toBe(0o700);
  for (const file of files()) {
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
    expect(file + fs.readFileSync(file, 'latin1')).toMatch(/^(?![^]*s3cr3t).*\.spoolOTELSPOOL\x01/);
  }
  const strangers = setUp({ spoolDir });
  strangers.open({ ...settings, headers: { authorization: 'Bearer other' } });
  strangers.open({ ...settings, url: `${receiver.url}/other/v1/traces` });
  strangers.exporters.flushSync(100);
  expect(strangers.lines).toEqual([]);

  const { open, stats } = setUp({ spoolDir });
  open(settings);
  await receiver.waitFor(() => files().length === 0);
  expect(receiver.requests.map((request) => [request.path, request.headers.authorization])).toEqual(
    Array(2).fill(['/v1/traces', headers.authorization]),
  );
  expect(stats()).toMatchObject({ copied: 2, delivered: 2 });
});

test('a torn, altered or half-written file is reported and harms no other, and a newer version is left alone', async () => {
  const { receiver, spoolDir, settings, files, fileOf } = await leftBehind([
    'torn',
    'altered',
    'newer',
    'unfinished',
    'expired',
    'sound',
  ]);
  const edit = (name, change) => fs.writeFileSync(fileOf(name), change(fs.readFileSync(fileOf(name))));
  edit('torn', (bytes) => bytes.subarray(0, 30));
  edit('altered', (bytes) => bytes.fill(7, bytes.length - 3));
  edit('newer', (bytes) => bytes.fill(2, 9, 10));
  fs.renameSync(fileOf('unfinished'), `${fileOf('unfinished')}.writing-00000000-1-0`);
  fs.renameSync(fileOf('expired'), fileOf('expired').replace(/-\d{13}-/, '-1000000000000-'));
  fs.writeFileSync(path.join(spoolDir, 'notes.txt'), 'not ours');
  const { open, stats, lines } = setUp({ spoolDir });
  open(settings);
  await receiver.waitFor(() => files().length === 2 && receiver.spans.length > 0);
  expect(receiver.spans.map(({ name }) => name)).toEqual(['sound']);
  expect(stats()).toMatchObject({ delivered: 1, lost: { spool_damaged: 2 } });
  expect(fileOf('newer')).toMatch(/\.spool$/);
  for (const words of ['half-written', 'nobody sent in 7 days', 'a damaged file', 'another format version']) {
    expect(lines.join('\n')).toContain(words);
  }
});

test('a batch that meets wrong credentials stays on disk', async () => {
  const { receiver, spoolDir, settings, files } = await leftBehind(['kept']);
  receiver.respond = () => ({ status: 401 });
  const { open, lines, stats } = setUp({ spoolDir });
  open(settings);
  await receiver.waitFor(() => lines.length > 0);
  expect(files()).toEqual([expect.stringMatching(/\.spool$/)]);
  expect(stats().lost).toEqual({});
});

test('the spool takes what overflows the queue, and the same process sends it after the outage', async () => {
  const receiver = await startReceiver({ respond: () => ({ status: 503 }) });
  const { open, stats } = setUp({ spoolDir: path.join(makeProject(), 'spool') });
  const queue = open(
    otlp(receiver.url, 'http/protobuf', { retry: QUICK_RETRY, batch: { maxQueueBytes: 50_000, delay: 1 } }),
  );
  queue.send(Array.from({ length: 500 }, (_, index) => span(`s${index}`, { text: 'x'.repeat(1000) })));
  await queue.checkpoint();
  expect(stats()).toMatchObject({ spooled: 500, lost: {} });
  receiver.respond = undefined;
  await vi.waitFor(() => expect(stats().delivered).toBe(500), 40_000);
  expect(receiver.spans).toHaveLength(500);
});

test('a spool that cannot be written is reported, and batches wait in memory', async () => {
  const receiver = await startReceiver({ respond: (_, index) => (index < 2 ? { status: 503 } : undefined) });
  const { open, stats, lines } = setUp({ spoolDir: path.join(makeProject({ file: '' }), 'file/spool') });
  const queue = open(otlp(receiver.url, 'http/protobuf', { retry: QUICK_RETRY, batch: { delay: 0 } }));
  queue.send([span('one')]);
  await queue.checkpoint();
  expect(stats()).toMatchObject({ delivered: 1, spooled: 0 });
  expect(lines.join('\n')).toMatch(/\(OTEL_NODE_SPOOL_DIR\) cannot be written \(ENOTDIR/);
});

test('the size is capped, and of two processes only one holds a batch', () => {
  const lines = [];
  const { reporter, ledger } = createDiagnostics({ write: (line) => lines.push(line) });
  const directory = path.join(makeProject(), 'spool');
  const target = { ...otlp('http://127.0.0.1:1', 'grpc'), signal: 'traces' };
  const join = () => new Spool(new SpoolFolder(directory, reporter, 2500), target, ledger.traces);
  const spool = join();
  expect([1, 2, 3].map((items) => spool.write(new Uint8Array(1000), items))).toEqual([true, true, false]);
  expect(lines).toEqual([expect.stringContaining('is full (2 files')]);
  const first = spool.claim();
  expect([first.items, join().claim().items, join().claim()]).toEqual([1, 2, undefined]);
  first.putBack();
  expect(join().claim().items).toBe(1);
});
