import { expect, test, vi } from 'vitest';
import { log, openPipeline, span } from '../harness.ts';

const MEBIBYTE = 2 ** 20;
const defaultDestinations = (signal) =>
  signal === 'metrics' ? [{ type: 'prometheus', batch: {} }] : [{ type: 'otlp', batch: { delay: 5000 } }];
const tuned = (limit: number) => `
processors:
  memory_limiter: { check_interval: 1s, limit_mib: ${limit + 1}, spike_limit_mib: 1 }
  batch: { timeout: 2s, send_batch_size: 100 }`;

test("batch and memory_limiter tune the environment's exporters, also after an edit", async () => {
  const env = { OTEL_BLRP_SCHEDULE_DELAY: '5000' };
  const { destinations, edit } = openPipeline({ yaml: tuned(12), env, defaultDestinations });
  const open = () =>
    Object.fromEntries(
      destinations.filter(({ closed }) => !closed).map((one) => [one.signal, one.settings.batch]),
    );
  const expected = (maxQueueBytes: number) => ({
    traces: { delay: 2000, maxBatchItems: 100, maxQueueBytes },
    logs: { delay: 5000, maxBatchItems: 100, maxQueueBytes },
    metrics: {},
  });
  expect(open()).toEqual(expected(2 * MEBIBYTE));
  edit(tuned(6));
  await vi.waitFor(() => expect(destinations.filter(({ closed }) => closed)).toHaveLength(2), 10_000);
  expect(open()).toEqual(expected(MEBIBYTE));
  expect(destinations.filter(({ signal }) => signal === 'metrics')).toHaveLength(1);
});

test.each([{}, { yaml: 'processors: {}' }])('without them, its settings stay as they are: %j', (options) => {
  const { destinations } = openPipeline({ ...options, defaultDestinations });
  expect(destinations.map(({ settings }) => settings.batch)).toEqual([{ delay: 5000 }, { delay: 5000 }, {}]);
});

test('a signal that goes nowhere meets no rule and no buffer, until an edit gives it an exporter', async () => {
  const { pipeline, start, edit, said, stats, bodies } = openPipeline({
    yaml: `processors: { filter: { error_mode: propagate, log_conditions: ['Len(log.flags) > 0'] } }`,
    dropTraces: 'name == "health"',
    defaultDestinations: () => [],
  });
  expect([pipeline.exports('logs'), pipeline.exports('logs', 'now')]).toEqual([true, false]);
  start(span('root'));
  pipeline.consumeLog(log('unwanted', { traceId: 't' }));
  expect(stats('logs')).toMatchObject({ created: 1, held: 0, dropped: { 'no exporter': 1 }, lost: {} });
  expect(said).toEqual([]);

  edit(`
receivers: { otlp: }
exporters: { debug: }
service: { pipelines: { logs: { receivers: [otlp], exporters: [debug] } } }`);
  await vi.waitFor(() => expect(pipeline.exports('logs', 'now')).toBe(true), 10_000);
  pipeline.consumeLog(log('wanted'));
  expect(bodies('debug')).toEqual(['wanted']);
});

test('while the file is invalid every signal is wanted, so that its loss is counted', () => {
  const { pipeline } = openPipeline({ yaml: 'processors: { filtr: }', defaultDestinations: () => [] });
  expect(pipeline.exports('logs', 'now')).toBe(true);
});
