import { execFileSync } from 'node:child_process';
import { describe, expect, onTestFinished, test } from 'vitest';
import { referenceBinary } from '../reference/binaries.ts';
import { startCollector, validateWithCollector } from '../reference/collector.ts';
import { log, span } from '../reference/fixtures.ts';
import { describeChanges } from '../reference/outcome.ts';
import { Runner } from '../reference/runner.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { startReceiver } from '../support/receiver.ts';

await referenceBinary('runner');
await referenceBinary('collector');
await referenceBinary('routing');

const transform = { log_statements: ['set(log.attributes["tag"], Concat([log.severity_text, 1.5], "-"))'] };
const exporterTo = (endpoint: string) => ({ endpoint, encoding: 'json', sending_queue: { enabled: false } });
const pipelineThrough = (processor: object, endpoint: string) => ({
  processors: { transform: processor },
  exporters: { otlphttp: exporterTo(endpoint) },
  service: {
    pipelines: { logs: { receivers: ['otlp'], processors: ['transform'], exporters: ['otlphttp'] } },
  },
});

async function startRunner(): Promise<Runner> {
  const runner = await Runner.start();
  onTestFinished(() => runner.stop());
  return runner;
}

describe('the reference Collector', () => {
  test('answers as the quick runner does', async () => {
    const receiver = await startReceiver({ protocol: 'http/json' });
    const collector = await startCollector({ config: pipelineThrough(transform, receiver.url) });
    onTestFinished(() => collector.stop());
    expect(await collector.send('logs', log.input)).toBe(200);
    const { output } = await (
      await startRunner()
    ).process('logs', [{ type: 'transform', config: transform }], log.input);

    expect(describeChanges(log.input, output!)).toBe('log.attributes["tag"] = "INFO-1.5"');
    expect(receiver.logs.map(({ attributes }) => attributes.tag)).toEqual(['INFO-1.5']);
  });

  test('says why it refuses a configuration', async () => {
    const config = pipelineThrough({ log_statements: ['unheard_of(log.body)'] }, 'http://127.0.0.1:1');
    expect(await validateWithCollector({ config })).toContain('unheard_of');
    await expect(startCollector({ config })).rejects.toThrow('unheard_of');
    expect(
      await validateWithCollector({ config: pipelineThrough(transform, 'http://127.0.0.1:1') }),
    ).toBeUndefined();
  });

  test('routes, at the older release', async () => {
    const receiver = await startReceiver({ protocol: 'http/json' });
    const table = [{ context: 'span', condition: 'name == "GET /cart"', pipelines: ['traces/cart'] }];
    const config = {
      connectors: { routing: { table } },
      exporters: { otlphttp: exporterTo(receiver.url) },
      service: {
        pipelines: {
          traces: { receivers: ['otlp'], exporters: ['routing'] },
          'traces/cart': { receivers: ['routing'], exporters: ['otlphttp'] },
        },
      },
    };
    const collector = await startCollector({ config, program: 'routing' });
    onTestFinished(() => collector.stop());
    await collector.send('traces', span.input);
    expect(receiver.spans.map(({ name }) => name)).toEqual(['GET /cart']);
  });
});

describe('the quick runner', () => {
  test('keeps a bad request apart from an answer, and goes on', async () => {
    const runner = await startRunner();
    await expect(runner.process('logs', [{ type: 'batch', config: {} }], log.input)).rejects.toThrow(
      'no processor batch',
    );
    const answer = await runner.process('logs', [{ type: 'filter', config: 'misspelt: 1' }], log.input);
    expect(answer.loadError).toContain('misspelt');
  });

  test('times a rule on one record, or on fresh copies', async () => {
    const runner = await startRunner();
    const common = { signal: 'logs', input: log.input, iterations: 3 } as const;
    expect(
      (await runner.benchmark({ ...common, condition: 'log.severity_number == 9' })).output?.matches,
    ).toBe(3);

    // This works once on a record, and then meets an int.
    const statements = ['set(log.body, Len(log.body))'];
    expect((await runner.benchmark({ ...common, statements })).runError).toBeDefined();
    expect(
      (await runner.benchmark({ ...common, statements, fresh: true })).output?.nanosecondsPerRecord,
    ).toBeGreaterThan(0);
  });
});

test('the probes in the docs get answers', () => {
  const [commands] = codeBlocks('docs/reference-harness.md', 'sh');
  const output = execFileSync('sh', ['-ec', commands!], { encoding: 'utf8' });
  expect(
    output
      .split('\n')
      .filter((line) => line.startsWith('    '))
      .map((line) => line.trim()),
  ).toEqual([
    '2',
    'true',
    expect.stringContaining('no log.attributes["map"]'),
    expect.stringContaining('bucketCounts = [1, 5]'),
    expect.stringContaining('log.attributes["string"] = "****, wörld"'),
  ]);
});
