import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'yaml';
import { startCollector } from '../../reference/collector.ts';
import { flatten } from '../../reference/flatten.ts';
import { LOAD_ERROR, NOTHING } from '../../reference/outcome.ts';

export interface Scenario {
  /** The receiver's settings in YAML, laid over `DEFAULTS`. `DIR` stands for the folder of the files. */
  settings: string;
  files: Record<string, string | Uint8Array>;
}

export const ENV = { FILELOG_STAGE: 'blue' };
const DEFAULTS = { include: ['DIR/**/*.log'], start_at: 'beginning', include_file_name: false };
const USUAL_SCOPE = 'github.com/open-telemetry/opentelemetry-collector-contrib/receiver/filelogreceiver';
/** Longer than any flush period of a case, with room for a busy machine. */
const QUIET_MS = 4000;

export const makeFolder = () => realpathSync(mkdtempSync(path.join(tmpdir(), 'filelog-')));

/** Writes the files, and gives the settings that point at them. */
export function prepare({ settings, files }: Scenario, folder: string): object {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content, { mode: 0o600 });
  }
  return JSON.parse(JSON.stringify({ ...DEFAULTS, ...parse(settings) }).replaceAll('DIR', folder));
}

/** One line for OTLP/JSON documents. The Collector reads files side by side, so records are sorted. */
export function describeLogs(documents: any[], folder: string): string {
  const records = documents
    .flatMap((document) => document.resourceLogs ?? [])
    .flatMap(({ resource, scopeLogs }) =>
      scopeLogs.flatMap(({ scope, logRecords }) =>
        logRecords.map(({ observedTimeUnixNano: _varies, ...record }) => {
          const isUsual = scope.name === USUAL_SCOPE && scope.version === '0.165.0';
          const { fields } = flatten(
            { ...record, resource, scope: isUsual ? {} : { name: '(none)', ...scope } },
            true,
          );
          return `{${[...fields].map(([field, text]) => `${field} = ${text}`).join('; ')}}`;
        }),
      ),
    );
  return records.sort().join(' ').replaceAll(folder, 'DIR') || NOTHING;
}

function collectorConfig(receivers: Map<number, object>, root: string): object {
  const each = (entry: (index: number) => [string, unknown]) =>
    Object.fromEntries([...receivers.keys()].map(entry));
  return {
    receivers: each((index) => [`file_log/case${index}`, receivers.get(index)]),
    exporters: each((index) => [
      `file/case${index}`,
      { path: path.join(root, `${index}.json`), flush_interval: '100ms' },
    ]),
    service: {
      pipelines: each((index) => [
        `logs/case${index}`,
        { receivers: [`file_log/case${index}`], exporters: [`file/case${index}`] },
      ]),
    },
  };
}

/** Takes the receivers that the Collector refuses out of `receivers`, until it starts. */
async function startWithAccepted(receivers: Map<number, object>, root: string) {
  while (receivers.size > 0) {
    try {
      return await startCollector({ config: collectorConfig(receivers, root), env: ENV });
    } catch (error) {
      const complaint = (error as Error).message.split(/^Error: /m)[1] ?? '';
      const refused = /file_log\/case(\d+)/.exec(complaint);
      if (!refused || !receivers.delete(Number(refused[1]))) throw error;
    }
  }
  return undefined;
}

/** Runs all scenarios in one Collector, each in a pipeline of its own, and gives their outcomes. */
export async function runInCollector(scenarios: Scenario[]): Promise<string[]> {
  const root = makeFolder();
  const folderOf = (index: number) => path.join(root, `case${index}`);
  const outputOf = (index: number) => {
    const file = path.join(root, `${index}.json`);
    return existsSync(file) ? readFileSync(file, 'utf8') : '';
  };
  try {
    const receivers = new Map(
      scenarios.map((scenario, index) => [index, prepare(scenario, folderOf(index))]),
    );
    const collector = await startWithAccepted(receivers, root);
    const everything = () => [...receivers.keys()].map(outputOf).join();
    for (let before; before !== everything(); await sleep(QUIET_MS)) before = everything();
    await collector?.stop();
    return scenarios.map((_, index) => {
      if (!receivers.has(index)) return LOAD_ERROR;
      const lines = outputOf(index).split('\n').filter(Boolean);
      return describeLogs(
        lines.map((line) => JSON.parse(line)),
        folderOf(index),
      );
    });
  } finally {
    rmSync(root, { recursive: true });
  }
}
