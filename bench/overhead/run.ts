// npm run bench [-- --rounds 5 --scenarios http,express --contenders bare,ours,upstream]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { launch } from '../support/app-process.ts';
import { CONTENDERS, install, type Contender } from '../support/contenders.ts';
import { sendRequests } from '../support/load.ts';
import { startCountingReceiver } from '../support/receiver.ts';
import { table, type Figures } from './report.ts';
import { SCENARIOS, type Scenario } from './scenarios.ts';

const WARM_UP_REQUESTS = 15_000;
const START_UPS_A_ROUND = 6;

const { values } = parseArgs({
  options: {
    rounds: { type: 'string', default: '5' },
    scenarios: { type: 'string' },
    contenders: { type: 'string' },
  },
});
const chosen = <Item extends { name: string }>(items: Item[], names?: string) =>
  items.filter(({ name }) => names?.split(',').includes(name) ?? true);
const folders = new Map(
  chosen(CONTENDERS, values.contenders).map((contender) => [contender, install(contender)]),
);

async function measure(
  scenario: Scenario,
  contender: Contender,
  env: Record<string, string>,
): Promise<Figures> {
  const receiver = await startCountingReceiver();
  const preload = contender.preload ? ['--require', contender.preload] : [];
  const app = await launch(folders.get(contender)!, [...preload, ...scenario.app], {
    // Start-up is that of an unchanged app, which loads no tracing API of its own.
    BENCH_CONTENDER: scenario.requests === 0 ? 'bare' : contender.name,
    ...contender.env(receiver.url, scenario.sampleRate ?? 1),
    ...env,
  });
  try {
    if (scenario.requests === 0) return { 'start-up ms': app.startUp };
    await sendRequests(app.port, WARM_UP_REQUESTS);
    const before = await app.read();
    const latencies = (await sendRequests(app.port, scenario.requests)).sort();
    const after = await app.read();
    await app.stop();
    const total = WARM_UP_REQUESTS + scenario.requests;
    return {
      'CPU µs': (after.cpu - before.cpu) / scenario.requests,
      'RSS MB': after.rss / 1e6,
      'p99 ms': latencies[Math.floor(latencies.length * 0.99)],
      'stall ms': after.longestStall,
      'spans a request': receiver.counts.spans / total,
      'logs a request': receiver.counts.logs / total,
    };
  } finally {
    await app.kill();
    receiver.close();
  }
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
console.log(
  'Medians (lowest–highest): what is added to the bare app, and that as a share of what upstream adds.',
);
for (const scenario of chosen(SCENARIOS, values.scenarios)) {
  const entrants = [...folders.keys()].flatMap((contender) =>
    Object.entries({ [contender.name]: {}, ...(contender.name === 'ours' && scenario.ourVariants) }).map(
      ([name, env]) => ({ name, contender, env }),
    ),
  );
  const rounds = new Map(entrants.map(({ name }) => [name, [] as Figures[]]));
  for (
    let round = 0;
    round < Number(values.rounds) * (scenario.requests === 0 ? START_UPS_A_ROUND : 1);
    round++
  ) {
    // Each round begins with another entrant, so that drift in the machine favours nobody.
    for (const index of entrants.keys()) {
      const { name, contender, env } = entrants[(index + round) % entrants.length];
      rounds.get(name)!.push(await measure(scenario, contender, env));
    }
  }
  console.log(`\n${scenario.name}\n\n${table(rounds)}`);
}
