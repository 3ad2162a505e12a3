// npm run bench:soak [-- --requests 1000000]
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { launch } from '../support/app-process.ts';
import { CONTENDERS, install } from '../support/contenders.ts';
import { sendRequests } from '../support/load.ts';
import { startCountingReceiver } from '../support/receiver.ts';

/** Long enough for every batch delay, so that a reading does not depend on how full the last batch was. */
const SETTLE_MS = 6000;

const { values } = parseArgs({ options: { requests: { type: 'string', default: '1000000' } } });
const requests = Number(values.requests);
const megabytes = (bytes: number) => (bytes / 1e6).toFixed(2);

console.log(`Heap after GC in MB, Node ${process.version}\n`);
console.log(
  `| | Receiver | At ${requests / 10} | At ${requests} | Growth | RSS | Spans delivered |\n${'| --- '.repeat(7)}|`,
);
for (const contender of CONTENDERS.filter(({ name }) => name === 'ours' || name === 'upstream')) {
  const folder = install(contender);
  for (const state of ['up', 'down']) {
    const receiver = await startCountingReceiver();
    if (state === 'down') receiver.close();
    const app = await launch(
      folder,
      ['--expose-gc', '--require', contender.preload!, 'soak.cjs'],
      contender.env(receiver.url, 1),
    );
    const readAfter = async (count: number) => {
      await sendRequests(app.port, count);
      await sleep(SETTLE_MS);
      return app.read('collect');
    };
    const [first, last] = [await readAfter(requests / 10), await readAfter(requests * 0.9)];
    await app.stop();
    receiver.close();
    const cells = [first.heap, last.heap, last.heap - first.heap, last.rss].map(megabytes);
    console.log(`| ${[contender.name, state, ...cells, receiver.counts.spans].join(' | ')} |`);
  }
}
