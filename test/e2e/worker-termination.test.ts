import { expect, test } from 'vitest';
import { makeProject, PRELOAD, runApp, startApp } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';
import { expectRecorded, PATIENT, RECORDER } from './ending-support.ts';

const terminating = (work) => `${RECORDER}
  const { Worker, isMainThread, parentPort, workerData } = require('worker_threads');
  const { setTimeout: sleep } = require('timers/promises');
  if (isMainThread) {
    const calls = new Int32Array(new SharedArrayBuffer(4));
    const worker = new Worker(__filename, { workerData: calls });
    worker.on('exit', (code) => console.log('exit', code)).once('message', async () => {
      const idleTime = () => worker.performance.eventLoopUtilization().idle;
      ${work === '' ? 'for (const start = idleTime(); idleTime() < start + 100; ) await sleep(10);' : ''}
      worker.unref();
      const stopping = [worker.terminate(), worker.terminate()];
      worker.postMessage('too late');
      console.log(await Promise.all(stopping), await worker.terminate(), calls[0]);
    });
  } else {
    record('in the worker');
    process.on('exit', () => workerData[0]++);
    parentPort.on('message', () => workerData[0]++).postMessage('up');
    ${work}
  }`;

async function compare(work, receiver) {
  const folder = makeProject({ 'app.cjs': terminating(work) });
  const env = { ...receiver.env, ...PATIENT };
  const { stderr, ...traced } = await runApp({ folder, env, nodeArgs: PRELOAD });
  expect(traced).toEqual({ code: 0, signal: null, stdout: 'exit 1\n[ 1, 1 ] undefined 0\n' });
  return stderr;
}

test('an idle worker that is terminated sends everything, and runs no more of the app', async () => {
  const receiver = await startReceiver();
  expect(await compare('', receiver)).toBe('');
  expectRecorded(receiver, ['in the worker']);
});

test('a worker that is terminated during its own last flush is waited for', async () => {
  const receiver = await startReceiver();
  const source = `${RECORDER}
    const { Worker, isMainThread } = require('worker_threads');
    if (!isMainThread) record('in the worker');
    else {
      const worker = new Worker(__filename);
      process.stdin.on('end', () => console.log('terminating', typeof worker.terminate().then)).resume();
    }`;
  const app = startApp({ source, env: { ...receiver.env, ...PATIENT } });
  // Only a worker that lives on makes the second attempt.
  receiver.respond = async () => {
    app.child.stdin.end();
    await app.waitFor(/terminating/);
    receiver.respond = undefined;
    return { status: 503 };
  };
  expect(await app.exited).toMatchObject({ code: 0, stderr: '' });
  expectRecorded(receiver, ['in the worker']);
});

test('a worker with nothing left to do is waited for, even before its exit event', async () => {
  const receiver = await startReceiver();
  const source = `${RECORDER}
    const { Worker, isMainThread, parentPort, workerData } = require('worker_threads');
    if (isMainThread) {
      const gate = new Int32Array(new SharedArrayBuffer(4));
      const worker = new Worker(__filename, { workerData: gate }).on('message', () => {
        worker.terminate();
        Atomics.store(gate, 0, 1);
        Atomics.notify(gate, 0);
      });
    } else {
      record('in the worker');
      process.on('exit', () => (parentPort.postMessage('done'), Atomics.wait(workerData, 0, 0)));
    }`;
  const env = { ...receiver.env, ...PATIENT };
  expect(await runApp({ source, env })).toMatchObject({ code: 0, stderr: '' });
  expectRecorded(receiver, ['in the worker']);
});

test('a blocked worker is terminated at once, and mentioned', async () => {
  const stderr = await compare('Atomics.wait(workerData, 0, 0);', await startReceiver());
  expect(stderr).toMatch(/^\[@org\/otel\] A worker thread was blocked or busy when it was terminated.*\n$/);
});
