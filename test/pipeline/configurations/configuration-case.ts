// Whole configuration files, run through the real Collector and through our pipeline.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parse } from 'yaml';
import { createDiagnostics } from '../../../src/diagnostics/diagnostics.ts';
import { fromOtlpObject, toOtlpJson } from '../../../src/model/otlp-json/index.ts';
import { SIGNALS } from '../../../src/model/signal.ts';
import { runOffline } from '../../../src/pipeline/offline.ts';
import { loadPipelineText } from '../../../src/pipeline/plan/load.ts';
import { startCollector } from '../../reference/collector.ts';
import type { Fixture } from '../../reference/otlp-builders.ts';
import { LOAD_ERROR } from '../../reference/outcome.ts';
import type { Difference, RecordedCase } from '../../reference/recorded-case.ts';
import { describeExports } from './describe-exports.ts';

export interface Configuration {
  name: string;
  /**
   * The file, which gets an `otlp` receiver if it has no `receivers`. Without `exporters`, it gets a `file/X`
   * exporter for each that it mentions. Without `service`, it gets a pipeline for each signal of the input,
   * with all of its processors in order.
   */
  yaml: string;
  /** One request each. */
  inputs: Fixture[];
  env?: Record<string, string>;
  /** Request headers for the Collector, and baggage for us. */
  request?: Record<string, string>;
  /** Milliseconds to let the Collector work before it is stopped, as `tail_sampling` needs. */
  wait?: number;
  /** Ignores the order of keys in maps. */
  unordered?: boolean;
  differs?: Difference;
}

function completeFile({ yaml, inputs }: Configuration): string {
  const indent = /^ *(?=\S)/m.exec(yaml)![0];
  let text = `${yaml.replaceAll(`\n${indent}`, '\n').trim()}\n`;
  const given = parse(text, { uniqueKeys: false, logLevel: 'silent' });
  const add = (key: string, value: object) => {
    if (!(key in given)) text += `${key}: ${JSON.stringify(value)}\n`;
  };
  const pipeline = {
    receivers: ['otlp'],
    processors: Object.keys(given.processors ?? {}),
    exporters: ['file/out'],
  };
  add('service', { pipelines: Object.fromEntries(inputs.map(({ signal }) => [signal, pipeline])) });
  const files = [...text.matchAll(/\bfile\/(\w+)/g)].map(([id, name]) => [
    id,
    { path: `\${env:OUT}/${name}` },
  ]);
  add('exporters', Object.fromEntries(files));
  add('receivers', { otlp: { protocols: { http: { include_metadata: true } } } });
  return text;
}

async function askCollector(configuration: Configuration): Promise<string> {
  // On shutdown the Collector closes a shared file before every pipeline has sent its last batch.
  const { inputs, env, request, yaml, wait = yaml.includes('batch:') ? 600 : 0 } = configuration;
  const config = completeFile(configuration);
  const folder = mkdtempSync(path.join(tmpdir(), 'configuration-'));
  try {
    const program = /^connectors:[^]*\brouting\b/m.test(config) ? 'routing' : 'collector';
    const collector = await startCollector({ config, program, env: { ...env, OUT: folder } }).catch(
      (error: Error) => {
        if (!error.message.startsWith('The Collector did not start')) throw error;
      },
    );
    if (!collector) return LOAD_ERROR;
    for (const { signal, input } of inputs) await collector.send(signal, input, request);
    await new Promise((resolve) => setTimeout(resolve, wait));
    await collector.stop();
    const exported = readdirSync(folder).map((name): [string, object[]] => {
      const lines = readFileSync(path.join(folder, name), 'utf8').split('\n').filter(Boolean);
      return [name, lines.map((line) => JSON.parse(line))];
    });
    return describeExports(inputs, exported, configuration);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function askOurPipeline(configuration: Configuration): Promise<string> {
  const { inputs, env, request = {} } = configuration;
  const { blueprint } = loadPipelineText(
    'case.yaml',
    { text: completeFile(configuration) },
    { ...env, OUT: 'unused' },
  );
  if (!blueprint) return LOAD_ERROR;
  const batch = { traces: [], logs: [], metrics: [] };
  for (const { signal, input } of inputs) batch[signal].push(...fromOtlpObject(input, signal).records);
  const exported = await runOffline(blueprint, batch, {
    diagnostics: createDiagnostics({ write() {} }),
    baggage: { getAllEntries: () => Object.entries(request).map(([key, value]) => [key, { value }]) },
  });
  const documents = [...exported].map(([id, records]): [string, object[]] => [
    id.replace('file/', ''),
    SIGNALS.map((signal) => JSON.parse(toOtlpJson(signal, records[signal]))),
  ]);
  return describeExports(inputs, documents, configuration);
}

export function configurationCases(configurations: Configuration[]): RecordedCase[] {
  return configurations.map((configuration) => ({
    name: configuration.name,
    differs: configuration.differs,
    reference: () => askCollector(configuration),
    ours: () => askOurPipeline(configuration),
  }));
}
