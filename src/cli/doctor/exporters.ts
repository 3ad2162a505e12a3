import { accessSync, constants, existsSync, statSync } from 'node:fs';
import path from 'node:path';
import type { ExporterSettings, OtlpSettings } from '../../config/exporter-settings.ts';
import type { Config } from '../../config/index.ts';
import type { VariableName } from '../../config/variables/index.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import { Reporter } from '../../diagnostics/reporter.ts';
import { sendOnce } from '../../export/send-once.ts';
import { Sender } from '../../export/transport/sender.ts';
import { SIGNALS, type Signal } from '../../model/signal.ts';
import { possibleOutputs, type Blueprint } from '../../pipeline/blueprint.ts';
import { failure, note, ok, type Finding } from './finding.ts';
import { sampleRecords } from './sample.ts';
import { maskHeaders, maskUrls } from './variables.ts';

/** Sends one record to each exporter that uses the network, and checks the folders of the others. */
export async function examineExporters(config: Config, blueprint: Blueprint): Promise<Finding[]> {
  const sender = new Sender(new Reporter());
  const records = sampleRecords();

  async function examine(signal: Signal, settings: ExporterSettings): Promise<Finding[]> {
    const label = `${signal} → ${settings.id ?? settings.type}`;
    if (settings.type === 'file') return [checkWritable(`${label}: the file`, settings.path, false)];
    if (settings.type === 'prometheus')
      return [note(`${label}: served at http://${settings.host}:${settings.port}/metrics`)];
    if (settings.type !== 'otlp' && settings.type !== 'zipkin') return [note(`${label}: printed by the app`)];
    const problem = await sendOnce(signal, settings, records[signal], sender);
    const details =
      settings.type === 'otlp' ? describe(signal, settings, config) : [`endpoint ${maskUrls(settings.url)}`];
    const text = [`${label}: ${problem ?? 'a test record was accepted.'}`, ...details].join('\n');
    return [problem ? failure(text) : ok(text)];
  }

  const findings = SIGNALS.flatMap((signal) => {
    const exporters = exportersIn(blueprint, signal, config);
    if (exporters.length === 0) return [Promise.resolve([note(`${signal} are not exported.`)])];
    return exporters.map((settings) => examine(signal, settings));
  });
  const spool = config.values.OTEL_NODE_SPOOL_DIR;
  return [
    ...(await Promise.all(findings)).flat(),
    ...(spool ? [checkWritable('The spool', spool, true)] : []),
  ];
}

function exportersIn({ pipelines }: Blueprint, signal: Signal, config: Config): ExporterSettings[] {
  const outputs = possibleOutputs(
    pipelines.flatMap((pipeline) => (pipeline.signal === signal ? pipeline.outputs : [])),
  );
  const all = outputs.flatMap((output) => {
    if (output.kind === 'exporter') return [{ ...output.settings, id: output.id }];
    return output.kind === 'environment' ? config.exporters[signal] : [];
  });
  return [...new Map(all.map((settings) => [`${settings.type} ${settings.id}`, settings])).values()];
}

/** Each effective setting, with the variable or the file that it came from. */
function describe(signal: Signal, settings: OtlpSettings, { given, values, exporters }: Config): string[] {
  const sourceOf = (option: string): string => {
    if (exporters[signal].includes(settings) && values.OTEL_CONFIG_FILE) return values.OTEL_CONFIG_FILE;
    if (settings.id) return values.OTEL_NODE_PIPELINE_FILE ?? 'the pipeline file';
    const names = [`OTEL_EXPORTER_OTLP_${signal.toUpperCase()}_${option}`, `OTEL_EXPORTER_OTLP_${option}`];
    const sources = names.filter((name) => given.has(name as VariableName));
    const fallback = option === 'PROTOCOL' ? 'default for this endpoint' : 'default';
    return (option === 'HEADERS' ? sources.join(' and ') : sources[0]) || fallback;
  };
  return Object.entries({
    endpoint: maskUrls(settings.url),
    protocol: settings.protocol,
    headers: maskHeaders(settings.headers),
    compression: settings.compression === 'none' ? '' : settings.compression,
  })
    .filter(([, value]) => value !== '')
    .map(([option, value]) => `${option} ${value} (${sourceOf(option.toUpperCase())})`);
}

/** Nothing is created or emptied: what does not exist yet is judged by the nearest folder that does. */
function checkWritable(label: string, target: string, isFolder: boolean): Finding {
  const absolute = path.resolve(target);
  let existing = absolute;
  while (!existsSync(existing) && existing !== path.dirname(existing)) existing = path.dirname(existing);
  try {
    const needsFolder = isFolder || existing !== absolute;
    if (statSync(existing).isDirectory() !== needsFolder)
      throw new Error(`${existing} is ${needsFolder ? 'not ' : ''}a folder`);
    accessSync(existing, constants.W_OK);
    return ok(`${label} ${absolute} can be written.`);
  } catch (error) {
    return failure(
      `${label} ${absolute} cannot be written (${messageOf(error)}). Choose another path, or change its permissions.`,
    );
  }
}
