import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { startApp } from '../support/app.ts';
import { PROTOCOLS, startReceiver } from '../support/receiver.ts';
import { RECORDER } from '../e2e/ending-support.ts';

test('an app on default settings loses nothing in a real 60-second outage, over any protocol', async () => {
  const source = `${RECORDER}
    let count = 0;
    const load = setInterval(() => record('r' + count++), 50);
    process.stdin.resume().on('end', () => { clearInterval(load); console.log(count); });`;
  const runs = PROTOCOLS.map(async (protocol) => {
    const receiver = await startReceiver({ protocol });
    const app = startApp({ source, env: receiver.env });
    await receiver.waitFor(() => receiver.spans.length > 0);
    await receiver.stop();
    await sleep(60_000);
    await receiver.restart();
    await app.waitFor(/works again/, 'stderr');
    app.child.stdin.end();
    const { code, stdout, stderr } = await app.exited;
    expect([code, /lost/i.test(stderr)]).toEqual([0, false]);
    expect(new Set(receiver.spans.map(({ name }) => name)).size).toBe(Number(stdout));
    expect(new Set(receiver.logs.map(({ body }) => body)).size).toBe(Number(stdout));
  });
  await Promise.all(runs);
});
