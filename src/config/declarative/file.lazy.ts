import { messageOf } from '../../diagnostics/printable.ts';
import type { Environment } from '../environment.ts';
import { readConfig, type Config } from '../index.ts';
import { Findings } from '../pipeline-file/findings.ts';
import { readTextFile } from '../pipeline-file/text-file.ts';
import { MAX_FILE_BYTES } from '../pipeline-file/variables.ts';
import { VARIABLES, type Values } from '../variables/index.ts';
import type { ConfigFile, EffectiveConfig } from './effective-config.ts';
import { readProcessors } from './exporters.ts';
import { parseConfigFile } from './parse.ts';
import { readExemplarFilter, readReaders } from './readers.ts';
import type { Reading } from './reading.ts';
import { readResource } from './resource.ts';
import { limitsIn, readPropagators, readSampler } from './tracing.ts';
import { readView } from './views.ts';

/** Ours, but for those that the file has a place for; the off switch; and what instrumentations read themselves. */
const STILL_READ =
  /^OTEL_(NODE_(?!RESOURCE_DETECTORS|SAMPLER_)|CONFIG_FILE|SDK_DISABLED|INSTRUMENTATION_|SEMCONV_)/;
const LOG_LEVELS: Readonly<Record<string, Values['OTEL_LOG_LEVEL']>> = {
  trace: 'all',
  debug: 'debug',
  info: 'info',
  warn: 'warn',
  error: 'error',
  fatal: 'none',
};

export function readConfigFile(path: string, env: Environment): EffectiveConfig {
  const ours = Object.fromEntries(Object.entries(env).filter(([name]) => STILL_READ.test(name)));
  const base: Config = { ...readConfig(ours), env, exporters: { traces: [], logs: [], metrics: [] } };
  const findings = new Findings(path);
  try {
    const text = readTextFile(path, MAX_FILE_BYTES);
    const reading = parseConfigFile(text, findings);
    if (reading?.model.disabled)
      return { ...base, values: { ...base.values, OTEL_SDK_DISABLED: true }, errors: [] };
    const config = reading && interpret(reading, base, path, text);
    if (config && !findings.failed)
      return { ...config, errors: [], warnings: [...base.warnings, ...findings.notices()] };
  } catch (error) {
    findings.fail(undefined, `cannot read the file: ${messageOf(error)}.`);
  }
  const heading = 'OTEL_CONFIG_FILE cannot be used, so nothing is exported.';
  return { ...base, errors: [[heading, ...findings.errors()].join('\n')] };
}

function interpret(
  reading: Reading,
  base: Config,
  path: string,
  text: string,
): Config & { file: ConfigFile } {
  const { model } = reading;
  const { tracer_provider: tracing, logger_provider: logging, meter_provider: metering } = model;
  const resource = readResource(model.resource ?? {}, base.env, reading);
  const readerGroups = readReaders(metering, reading);
  const sampler = readSampler(tracing?.sampler, reading);
  const views = (metering?.views ?? []).map((view) => readView(view, reading));
  if (tracing?.id_generator) reading.choose(tracing.id_generator, { random() {} });
  const exporters = {
    traces: readProcessors('traces', tracing?.processors, reading),
    logs: readProcessors('logs', logging?.processors, reading),
    metrics: readerGroups.flatMap((group) => group.exporters),
  };
  const stated = Object.entries({
    ...limitsIn(model),
    ...readerGroups[0]?.values,
    OTEL_METRICS_EXEMPLAR_FILTER: readExemplarFilter(metering, reading),
    OTEL_LOG_LEVEL: LOG_LEVELS[model.log_level?.replace(/\d$/, '') ?? ''],
    OTEL_SERVICE_NAME: resource.serviceName,
    OTEL_NODE_RESOURCE_DETECTORS: resource.detectors,
    OTEL_PROPAGATORS: readPropagators(reading),
  }).filter(([, value]) => value != null);
  const values: Values = Object.freeze({ ...base.values, ...Object.fromEntries(stated) });
  reading.reportUnread();

  const summary = [
    `sampler: ${sampler?.toString() ?? 'parent_based, always_on'}`,
    `propagators: ${values.OTEL_PROPAGATORS.join(', ')}`,
    `resource detectors: ${resource.detectors.join(', ') || 'none'}`,
  ];
  const notices = noticeIgnoredVariables(base.env, text, values);
  return {
    ...base,
    values,
    exporters,
    given: new Set([...base.given, 'OTEL_PROPAGATORS']),
    file: { path, sampler, views, readerGroups, refineResource: resource.refine, summary, notices },
  };
}

function noticeIgnoredVariables(env: Environment, text: string, values: Values): string[] {
  const used = new Set(Array.from(text.matchAll(/\$\{(?:env:)?(\w+)/g), (match) => match[1]));
  if (values.OTEL_SERVICE_NAME) used.add('OTEL_SERVICE_NAME');
  const ignored = Object.keys(VARIABLES).filter(
    (name) => env[name]?.trim() && !STILL_READ.test(name) && !used.has(name),
  );
  return ignored.length > 0
    ? [`Ignored, since OTEL_CONFIG_FILE is set and does not refer to them: ${ignored.join(', ')}.`]
    : [];
}
