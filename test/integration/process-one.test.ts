import { expect, test } from 'vitest';
import { appNode, PRELOAD, startApp } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';

test('process 1 lives through SIGTERM as without us, flushes, and keeps its open spans', async () => {
  const receiver = await startReceiver();
  const source = `
    const { withSpan } = require('@org/otel');
    withSpan('before', () => {});
    withSpan('open', () => new Promise((resolve) => process.stdin.on('end', resolve).resume()));
    console.log(process.pid);
    process.kill(process.pid, 'SIGTERM');`;
  const app = startApp({
    source,
    node: 'unshare',
    nodeArgs: ['--user', '--map-root-user', '--pid', '--fork', '--kill-child', appNode, ...PRELOAD],
    env: { ...receiver.env, OTEL_BSP_SCHEDULE_DELAY: '600000', OTEL_NODE_EXIT_TIMEOUT: '50000' },
  });
  await receiver.waitFor(() => receiver.spans.length > 0);
  app.child.stdin.end();
  expect(await app.exited).toEqual({ code: 0, signal: null, stdout: '1\n', stderr: '' });
  expect(receiver.spans.map(({ name, attributes }) => [name, attributes])).toEqual([
    ['before', {}],
    ['open', {}],
  ]);
});
