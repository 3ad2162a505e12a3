import { expect, onTestFinished, test } from 'vitest';
import { loadPipelineText } from '../../src/pipeline/plan/load.ts';
import { startCollector, validateWithCollector } from '../reference/collector.ts';
import { log } from '../reference/fixtures.ts';
import { codeBlocks } from '../support/doc-examples.ts';
import { startReceiver } from '../support/receiver.ts';

test('the Collector accepts every pipeline file of the docs', async () => {
  const url = 'http://127.0.0.1:1';
  const env = { OWN_URL: url, ACME_URL: url, VENDOR_URL: url, VENDOR_KEY: 'key', HASH_SALT: 'salt' };
  const graph =
    'exporters: { debug: }\nservice: { pipelines: { traces: { receivers: [otlp], exporters: [debug] } } }';
  for (const text of ['docs/pipeline.md', 'docs/cookbook.md'].flatMap((page) => codeBlocks(page, 'yaml'))) {
    const config = text.includes('\nservice:') ? text : text + graph;
    const program = text.includes('\nconnectors:') ? 'routing' : 'collector';
    expect(await validateWithCollector({ config, env, program }), text).toBeUndefined();
  }
});

test.each([
  ['', false],
  ['', true],
  ['http://', false],
  ['http://', true],
  ['https://', true],
])(
  'for a gRPC endpoint "%s…" with insecure: %s, we choose TLS when the Collector does',
  async (scheme, insecure) => {
    const plaintext = await startReceiver({ protocol: 'grpc' });
    const off = { enabled: false };
    const exporter = {
      endpoint: `${scheme}127.0.0.1:${plaintext.port}`,
      tls: { insecure },
      sending_queue: off,
      retry_on_failure: off,
    };
    const config = {
      receivers: { otlp: null },
      exporters: { otlp: exporter },
      service: { pipelines: { logs: { receivers: ['otlp'], exporters: ['otlp'] } } },
    };
    const collector = await startCollector({ config });
    onTestFinished(() => collector.stop());
    await collector.send('logs', log.input);
    const [output] = loadPipelineText('file', { text: JSON.stringify(config) }, {}).blueprint.entries.logs[0]
      .outputs;
    expect(new URL(output.settings.url).protocol).toBe(plaintext.logs.length > 0 ? 'http:' : 'https:');
  },
);
