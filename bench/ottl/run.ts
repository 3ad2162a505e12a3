// Times typical rules on our engine and on Go's pkg/ottl, in turns. Needs Go.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { fromOtlpObject } from '../../src/model/otlp-json/index.ts';
import { cloneRecord } from '../../src/model/signal.ts';
import { compileConditions, compileStatements } from '../../src/ottl/index.ts';
import { askReference, questionOf } from '../../test/reference/ottl-question.ts';
import { askOurEngine } from '../../test/reference/our-engine.ts';
import { describeAnswer, UNCHANGED } from '../../test/reference/outcome.ts';
import { Runner } from '../../test/reference/runner.ts';
import { type Rule, RULES } from './rules.ts';

/** As on the Go side, copies of the record are made this many at a time while the clock is stopped. */
const BATCH = 1000;

const { values } = parseArgs({
  options: { iterations: { type: 'string', default: '100000' }, rounds: { type: 'string', default: '7' } },
});
const iterations = Number(values.iterations);

/** Gives a function that returns nanoseconds for each record. */
function prepare({ fixture, condition, statements = [] }: Rule): () => number {
  const { signal, records } = fromOtlpObject(fixture.input);
  const clone = cloneRecord[signal] as <Item>(record: Item) => Item;
  const matches = condition && compileConditions([condition]).matches;
  const apply = !condition && compileStatements(statements).apply;
  const run = matches ? (batch) => matches(batch[0]) : apply;
  return () => {
    let elapsed = 0n;
    for (let done = 0; done < iterations; done += BATCH) {
      // One record a call, as the pipeline does it.
      const inputs = Array.from({ length: Math.min(BATCH, iterations - done) }, () =>
        condition ? records : [clone(records[0])],
      );
      const start = process.hrtime.bigint();
      for (const input of inputs) run(input);
      elapsed += process.hrtime.bigint() - start;
    }
    return Number(elapsed) / iterations;
  };
}

async function checkSameWork(runner: Runner, { name, fixture, condition, statements }: Rule): Promise<void> {
  const question = condition ? questionOf('?', [condition], fixture) : questionOf('', statements!, fixture);
  const [theirs, ours] = [await askReference(runner, question), askOurEngine(question)].map((answer) =>
    describeAnswer(fixture.input, answer, { unordered: true }),
  );
  if (ours !== theirs || (statements && ours === UNCHANGED))
    throw new Error(`${name}: Go gave ${theirs}, we gave ${ours}`);
}

async function timeGo(runner: Runner, { fixture, condition, statements }: Rule): Promise<number> {
  const { signal, input } = fixture as { signal: 'traces' | 'logs'; input: object };
  const answer = await runner.benchmark({
    signal,
    input,
    condition,
    statements,
    iterations,
    fresh: !condition,
  });
  if (!answer.output) throw new Error(JSON.stringify(answer));
  return answer.output.nanosecondsPerRecord;
}

const median = (numbers: number[]): number =>
  numbers.toSorted((left, right) => left - right)[numbers.length >> 1];
const geometricMean = (numbers: number[]): number =>
  Math.exp(numbers.reduce((total, number) => total + Math.log(number), 0) / numbers.length);

const runner = await Runner.start();
try {
  for (const rule of RULES) await checkSameWork(runner, rule);
  // All rules are warmed up first, so that V8 cannot specialise shared code for the one being timed.
  const trials = RULES.map((rule) => ({
    rule,
    time: prepare(rule),
    ours: [] as number[],
    go: [] as number[],
  }));
  for (const { time } of trials) time();
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const trial of trials) {
      trial.ours.push(trial.time());
      trial.go.push(await timeGo(runner, trial.rule));
    }
  }
  const rows = trials.map(({ rule, ours, go }) => ({ name: rule.name, ours: median(ours), go: median(go) }));
  const mean = {
    name: 'geometric mean',
    ours: geometricMean(rows.map((row) => row.ours)),
    go: geometricMean(rows.map((row) => row.go)),
  };
  console.log(
    `Node ${process.version} on ${cpus().length} × ${cpus()[0].model}; median of ${values.rounds} rounds of ${iterations}\n`,
  );
  console.log('| Rule | Ours (ns) | Go (ns) | Go ÷ ours |\n|---|--:|--:|--:|');
  for (const { name, ours, go } of [...rows, mean]) {
    console.log(`| ${name} | ${ours.toFixed(0)} | ${go.toFixed(0)} | ${(go / ours).toFixed(2)} |`);
  }
} finally {
  runner.stop();
}
