import { appendFileSync, copyFileSync, readFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { asLines, numbered, until } from '../filelog/tailing.ts';
import { makeProject, startApp } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';

/** Lives until its standard input ends. */
const IDLE = `process.stdin.resume(); console.log('ready');`;

function pipelineFile(filelog: { storage?: string }, url: string, queue: object = {}) {
  const extensions = filelog.storage
    ? { file_storage: { directory: 'offsets', create_directory: true } }
    : {};
  return JSON.stringify({
    extensions,
    receivers: {
      otlp: {},
      filelog: { include: ['app.log*'], start_at: 'beginning', poll_interval: '20ms', ...filelog },
    },
    exporters: {
      otlp_http: {
        endpoint: url,
        sending_queue: { batch: { flush_timeout: '20ms' }, ...queue },
        retry_on_failure: { initial_interval: '50ms' },
      },
    },
    service: {
      extensions: Object.keys(extensions),
      pipelines: { logs: { receivers: ['otlp', 'filelog'], exporters: ['otlp_http'] } },
    },
  });
}

async function service(filelog: object, source = IDLE) {
  const receiver = await startReceiver();
  const folder = makeProject({
    'app.cjs': source,
    'app.log': '',
    'otel.json': pipelineFile(filelog, receiver.url),
  });
  const at = (name: string) => path.join(folder, name);
  const bodies = () => receiver.logs.map(({ body }) => body);
  return {
    receiver,
    at,
    bodies,
    start: (env = {}) =>
      startApp({
        folder,
        env: {
          ...receiver.env,
          OTEL_NODE_PIPELINE_FILE: 'otel.json',
          OTEL_SERVICE_NAME: 'shop',
          TMPDIR: folder,
          ...env,
        },
      }),
    write: (from: number, to: number) => appendFileSync(at('app.log'), asLines(numbered(from, to))),
    // Requests that are in flight together may arrive in any order.
    expectArrival: (count: number) =>
      until(() => expect(bodies().toSorted()).toEqual(numbered(0, count).sort())),
    offset: () => JSON.parse(readFileSync(at('offsets/filelog.offsets.json'), 'utf8')).files[0]?.offset,
  };
}

const sizeOf = (count: number) => asLines(numbered(0, count)).length;

test(
  '200,000 lines arrive once each across rotations by rename and by copy-truncate',
  { timeout: 180_000 },
  async () => {
    const total = 200_000;
    const { receiver, at, start, bodies } = await service({
      storage: 'file_storage',
      force_flush_period: '1h',
    });
    const app = start();
    await app.waitFor(/ready/);
    const text = asLines(numbered(0, total));
    for (let [written, writes, rotations] = [0, 0, 0]; written < text.length;) {
      // Writes end anywhere, but a file is rotated only between two lines.
      const rotates = ++writes % 7 === 0;
      const size = (writes * 7919) % 16_000;
      const end = rotates ? text.indexOf('\n', written + size) + 1 || text.length : written + size;
      appendFileSync(at('app.log'), text.slice(written, (written = end)));
      await sleep(writes % 11);
      if (!rotates) continue;
      for (let age = rotations++; age > 0; age--) renameSync(at(`app.log.${age}`), at(`app.log.${age + 1}`));
      (rotations % 2 ? renameSync : copyFileSync)(at('app.log'), at('app.log.1'));
      if (rotations % 2 === 0) truncateSync(at('app.log'));
    }
    await expect
      .poll(() => receiver.logs.length, { timeout: 150_000, interval: 250 })
      .toBeGreaterThanOrEqual(total);
    app.child.stdin.end();
    expect(await app.exited).toMatchObject({ code: 0, stderr: '' });
    const seen = new Set(bodies());
    expect({
      count: bodies().length,
      missing: numbered(0, total)
        .filter((line) => !seen.has(line))
        .slice(0, 5),
    }).toEqual({ count: total, missing: [] });
  },
);

test('a restart resumes, after an exit, a signal, a crash and an outage', async () => {
  const { receiver, start, write, expectArrival, offset } = await service(
    { storage: 'file_storage' },
    `${IDLE} process.stdin.on('data', () => process.exit(3));`,
  );
  const endings = [
    (child) => child.stdin.end(),
    (child) => child.stdin.write('exit'),
    (child) => child.kill('SIGTERM'),
  ];
  let count = 0;
  for (const end of endings) {
    write(count, (count += 10));
    const app = start();
    await app.waitFor(/ready/);
    write(count, (count += 10));
    end(app.child);
    expect((await app.exited).stderr).toBe('');
    await expectArrival(count);
    expect(offset()).toBe(sizeOf(count));
  }

  receiver.respond = () => ({ status: 503 });
  write(count, count + 10);
  const duringOutage = start();
  await receiver.waitFor(() =>
    receiver.requests.some(({ accepted, signal }) => !accepted && signal === 'logs'),
  );
  duringOutage.child.kill('SIGKILL');
  await duringOutage.exited;
  const givingUp = start({ OTEL_NODE_EXIT_TIMEOUT: '100' });
  givingUp.child.stdin.end();
  await givingUp.exited;
  expect(offset()).toBe(sizeOf(count));
  receiver.respond = () => undefined;
  start();
  await expectArrival(count + 10);
});

test('a script ends by itself, and what it wrote at the end goes through the rules', async () => {
  const source = `require('node:fs').appendFileSync('app.log', 'one\\nhealth\\nno newline');`;
  const { receiver, start, bodies } = await service({ start_at: 'end', poll_interval: '1h' }, source);
  const env = { OTEL_NODE_DROP_LOGS: 'body == "health"' };
  expect(await start(env).exited).toMatchObject({ code: 0, stderr: '' });
  expect(bodies()).toEqual(['one', 'no newline']);
  expect(receiver.logs[0]).toMatchObject({
    resource: { 'service.name': 'shop' },
    attributes: { 'log.file.name': 'app.log' },
  });
});

test('a line that the backend refuses does not keep a script from saving its offset', async () => {
  const source = `require('node:fs').appendFileSync('app.log', 'line 0\\n'); process.exit();`;
  const { receiver, start, offset } = await service({ storage: 'file_storage' }, source);
  receiver.respond = () => ({ status: 400 });
  expect((await start().exited).stderr).toContain('refused the data');
  expect(offset()).toBe(sizeOf(1));
});

test('flush() and shutdown() read on and save the offset, and make no span', async () => {
  const source = `const { appendFileSync } = require('node:fs');
    const { withSpan, flush, shutdown, stats } = require('@org/otel');
    withSpan('job', async () => {
      appendFileSync('app.log', 'line 0\\n');
      await flush();
      console.log(stats().logs.delivered);
      appendFileSync('app.log', 'line 1\\n');
    }).then(shutdown).then(() => process.kill(process.pid, 'SIGKILL'));`;
  const { receiver, start, bodies, offset } = await service(
    { storage: 'file_storage', poll_interval: '1h' },
    source,
  );
  expect(await start({ OTEL_NODE_ENABLED_INSTRUMENTATIONS: 'fs' }).exited).toMatchObject({
    stdout: '1\n',
    stderr: '',
  });
  expect([bodies(), offset()]).toEqual([numbered(0, 2), sizeOf(2)]);
  // Node's own loading of the app comes first.
  const names = receiver.spans.map(({ name }) => name);
  expect(names.slice(names.findIndex((name) => !/realpathSync|readFileSync/.test(name)))).toEqual([
    'fs appendFileSync',
    'fs appendFileSync',
    'job',
  ]);
});

test('an offset advances past lines that are spooled, and the next start sends them once', async () => {
  const { receiver, at, start, write, expectArrival, offset } = await service({ storage: 'file_storage' });
  const env = { OTEL_NODE_SPOOL_DIR: at('spool'), OTEL_NODE_EXIT_TIMEOUT: '500' };
  await receiver.stop();
  write(0, 10);
  const first = start(env);
  first.child.stdin.end();
  await first.exited;
  expect(offset()).toBe(sizeOf(10));
  await receiver.restart();
  write(10, 20);
  start(env);
  await expectArrival(20);
});

test('a tiny queue and a receiver that is down drop nothing', async () => {
  const { receiver, at, start, write, expectArrival } = await service({});
  writeFileSync(at('otel.json'), pipelineFile({}, receiver.url, { sizer: 'items', queue_size: 20 }));
  write(0, 500);
  let refusals = 0;
  receiver.respond = ({ signal }) => (signal === 'logs' && refusals++ === 0 ? { status: 503 } : undefined);
  start();
  await expectArrival(500);
});

test('a live reload neither loses nor repeats a line', async () => {
  const { receiver, at, start, write, expectArrival } = await service({});
  start();
  write(0, 10);
  await expectArrival(10);
  writeFileSync(at('otel.json'), pipelineFile({ attributes: { version: '2' } }, receiver.url));
  let count = 10;
  await until(() => {
    write(count, ++count);
    expect(receiver.logs.at(-1)!.attributes).toHaveProperty('version', '2');
  });
  await expectArrival(count);
});

test('of several processes one reads, and another takes over when it is killed', async () => {
  const { receiver, start, write, expectArrival, offset } = await service({ storage: 'file_storage' });
  const first = start();
  await first.waitFor(/ready/);
  await Promise.all([start().waitFor(/ready/), start().waitFor(/ready/)]);
  write(0, 100);
  await until(() => expect(offset()).toBe(sizeOf(100)));
  first.child.kill('SIGKILL');
  write(100, 200);
  await expectArrival(200);
  const readers = new Set(receiver.logs.map(({ resource }) => resource['process.pid']));
  expect([...readers]).toEqual([first.child.pid, expect.any(Number)]);
});

const CLUSTER = `const cluster = require('node:cluster');
    if (cluster.isWorker) process.send('up');
    else {
      let up = 0;
      for (const _ of [1, 2]) cluster.fork().on('message', () => ++up === 2 && console.log('ready'));
      process.stdin.on('end', () => cluster.disconnect()).resume();
    }`;
const THREADS = `const { Worker, isMainThread } = require('node:worker_threads');
    if (isMainThread) {
      new Worker(__filename).on('exit', () => console.log('ready'));
      process.stdin.resume();
    }`;

test.each([
  ['a cluster', CLUSTER],
  ['worker threads', THREADS],
])('with %s and no storage, each line arrives once', async (_, source) => {
  const { start, write, bodies } = await service({}, source);
  write(0, 100);
  const app = start();
  await app.waitFor(/ready/);
  write(100, 200);
  app.child.stdin.end();
  expect(await app.exited).toMatchObject({ code: 0, stderr: '' });
  expect(bodies()).toEqual(numbered(0, 200));
});
