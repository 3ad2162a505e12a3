// What five rules add to a span, and whether the trace buffer's cost a span grows with the trace.
// Usage: npm run bench:pipeline -- [--spans 200000] [--rounds 9]
import { cpus } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { createDiagnostics } from '../../src/diagnostics/diagnostics.ts';
import { makeResource } from '../../src/model/origin.ts';
import type { SpanRecord } from '../../src/model/span.ts';
import { createPipeline } from '../../src/pipeline/index.ts';
import { largeTrace, requestTrace } from './spans.ts';

const { values } = parseArgs({
  options: { spans: { type: 'string', default: '200000' }, rounds: { type: 'string', default: '9' } },
});
const [spansPerRound, rounds] = [Number(values.spans), Number(values.rounds)];
const FIVE_RULES = path.join(import.meta.dirname, 'five-rules.yaml');
/** Records are made in chunks while the clock is stopped, so that they are about as fresh as an app's. */
const REQUESTS_PER_CHUNK = 250;

/** `keptShare` is what the rules must let through, so that a run that skipped them cannot pass for a fast one. */
function scenario(
  name: string,
  file: string | undefined,
  keptShare: number,
  makeChunk: () => SpanRecord[][],
) {
  const diagnostics = createDiagnostics();
  const account = diagnostics.ledger.traces;
  const settled = async () => true;
  const destination = {
    consume: (records) => void (account.delivered += records.length),
    hasRoom: () => true,
    checkpoint: settled,
    flush: settled,
    shutdown: settled,
  };
  const pipeline = createPipeline({
    file,
    env: {},
    resource: makeResource(),
    diagnostics,
    defaultDestinations: () => [destination],
    openExporter: () => destination,
  });

  function microsecondsPerSpan(): number {
    let [elapsed, count] = [0, 0];
    while (count < spansPerRound) {
      const traces = makeChunk();
      const began = performance.now();
      for (const spans of traces) {
        for (const span of spans) pipeline.spanStarted(span.traceId, span.spanId, span.parentSpanId);
        for (let index = spans.length - 1; index >= 0; index--) pipeline.consumeSpan(spans[index]);
        count += spans.length;
      }
      elapsed += performance.now() - began;
    }
    const stats = account.snapshot();
    if (
      Math.abs(stats.delivered / stats.created - keptShare) > 0.01 ||
      Object.keys(stats.decidedEarly).length > 0
    ) {
      throw new Error(`${name} did not do its work: ${pipeline.errors.join()} ${JSON.stringify(stats)}`);
    }
    return (elapsed * 1000) / count;
  }
  return { name, microsecondsPerSpan, samples: [] as number[] };
}

const requests = () => Array.from({ length: REQUESTS_PER_CHUNK }, (_, index) => requestTrace(index));
const scenarios = [
  scenario('Requests, no rules', undefined, 1, requests),
  scenario('Requests, five rules', FIVE_RULES, 0.7375, requests),
  ...[1000, 10_000, 100_000]
    .filter((size) => size <= spansPerRound)
    .map((size) =>
      scenario(`Traces of ${size.toLocaleString('en')} spans, five rules`, FIVE_RULES, 0.5, () => [
        largeTrace(size),
      ]),
    ),
];

for (const { microsecondsPerSpan } of scenarios) microsecondsPerSpan();
for (let round = 0; round < rounds; round++) {
  for (const { samples, microsecondsPerSpan } of scenarios) samples.push(microsecondsPerSpan());
}

const median = (samples: number[]) => samples.toSorted((left, right) => left - right)[samples.length >> 1];
console.log(`Node ${process.version}, ${cpus()[0]?.model}; ${rounds} rounds of ${spansPerRound} spans\n`);
console.log('| Scenario | µs a span, median | Range |\n|---|---|---|');
for (const { name, samples } of scenarios) {
  const [middle, least, most] = [median(samples), Math.min(...samples), Math.max(...samples)].map((value) =>
    value.toFixed(2),
  );
  console.log(`| ${name} | ${middle} | ${least} to ${most} |`);
}
const added = median(scenarios[1].samples) - median(scenarios[0].samples);
console.log(`\nFive rules add ${added.toFixed(2)} µs a span. The target is at most 2.`);
