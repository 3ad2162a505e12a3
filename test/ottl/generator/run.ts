// Runs generated statements on our engine and on the live reference, and prints where they disagree.
import { parseArgs } from 'node:util';
import { Runner } from '../../reference/runner.ts';
import { FUNCTIONS } from './catalogue.ts';
import { compareGenerated } from './compare.ts';

const { values } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, count: { type: 'string', default: '20000' } },
});

const runner = await Runner.start();
try {
  const { agreed, unstable, disagreements, functions } = await compareGenerated(
    runner,
    values.seed,
    Number(values.count),
  );
  for (const disagreement of disagreements) console.log(disagreement);
  console.log(`Seed ${values.seed}: ${values.count} statements, ${disagreements.length} disagreements.`);
  console.log(
    `Agreed: ${Object.entries(agreed)
      .map(([kind, count]) => `${count} ${kind}`)
      .join(', ')}.`,
  );
  console.log(`Functions called: ${functions.size} of ${FUNCTIONS.length}.`);
  console.log(`Left out, since the reference's own answer varies: ${unstable} more.`);
  process.exitCode = disagreements.length === 0 ? 0 : 1;
} finally {
  runner.stop();
}
