import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startCollector, validateWithCollector } from '../reference/collector.ts';
import { root, runApp } from '../support/app.ts';
import { startReceiver } from '../support/receiver.ts';

const config = readFileSync(join(root, 'examples/deployment/collector.yaml'), 'utf8');

test("the real Collector validates the example's configuration, and would refuse a broken one", async () => {
  expect(await validateWithCollector({ config })).toBeUndefined();
  expect(await validateWithCollector({ config: config.replace('limit_mib', 'limit') })).toContain('limit');
});

test('with it, a trace reaches both backends', async () => {
  const backends = [await startReceiver({ protocol: 'grpc' }), await startReceiver({ protocol: 'grpc' })];
  const [JAEGER_ENDPOINT, TEMPO_ENDPOINT] = backends.map(({ url }) => new URL(url).host);
  const collector = await startCollector({ config, env: { JAEGER_ENDPOINT, TEMPO_ENDPOINT } });
  onTestFinished(() => collector.stop());
  const { stderr } = await runApp({
    source: `require('@org/otel').withSpan('checkout', () => {});`,
    env: { OTEL_EXPORTER_OTLP_ENDPOINT: collector.httpEndpoint, OTEL_NODE_EXIT_TIMEOUT: '30000' },
  });
  expect(stderr).toBe('');
  for (const backend of backends)
    await backend.waitFor(() => backend.spans.some((span) => span.name === 'checkout'));
});
