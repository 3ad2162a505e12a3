import type { Attributes } from '@opentelemetry/api';
import type { ResourceDetector } from '@opentelemetry/resources';
import { createRequire } from 'node:module';
import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import type { Config } from '../config/index.ts';
import type { DetectorName } from '../config/variables/general.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { mapFromJs } from '../model/js-value.ts';
import { makeResource, type Resource } from '../model/origin.ts';
import { appManifest } from './app-package.ts';
import { LOCAL_DETECTORS } from './local.ts';

const require = createRequire(import.meta.url);
const CLOUDS = ['alibaba', 'gcp', 'aws', 'azure'] as const;

type Detected = Record<string, unknown>;

export interface ResourceOptions {
  serviceName?: string;
  resourceAttributes?: Attributes;
  resourceDetectors?: readonly ResourceDetector[];
}

export interface DetectedResource {
  /** Replaced, never changed, as each slow detector answers. */
  current: Resource;
  /** Settles when they all have; absent if there are none. */
  readonly pending: Promise<unknown> | undefined;
}

/** In rising precedence: defaults, local detectors, slow detectors, options in code, the environment. */
export function detectResource(
  { values }: Config,
  options: ResourceOptions,
  reporter: Reporter,
): DetectedResource {
  const named = values.OTEL_NODE_RESOURCE_DETECTORS;
  const isOn = (name: DetectorName): boolean =>
    !named.includes('none') && (named.includes(name) || (named.includes('all') && name !== 'commandargs'));
  const { env, ...local } = LOCAL_DETECTORS;
  const found = Object.entries(local).map(([name, detect]) => (isOn(name as DetectorName) ? detect() : {}));
  const stated = [
    options.resourceAttributes ?? {},
    { 'service.name': options.serviceName },
    isOn('env') ? env(values) : {},
    { 'service.name': values.OTEL_SERVICE_NAME },
  ];
  const base = defaults();
  const slow: Detected[] = [];
  const build = (): Resource =>
    makeResource(new Map([base, ...found, ...slow, ...stated].flatMap((layer) => [...mapFromJs(layer)])));

  const clouds = CLOUDS.filter(isOn);
  const own = options.resourceDetectors ?? [];
  async function detectSlowly(): Promise<void> {
    // The detectors take a while to load, so the app starts first.
    await new Promise((resolve) => setImmediate(resolve));
    const { cloudDetectors, runDetector } = require('./remote.lazy.ts') as typeof import('./remote.lazy.ts');
    const runs = [...clouds.flatMap(cloudDetectors), ...own].map(async (detector, index) => {
      slow[index] = await runDetector(detector);
      resource.current = build();
    });
    for (const run of await Promise.allSettled(runs)) if (run.status === 'rejected') fail(run.reason);
  }
  const fail = (error: unknown): void =>
    reporter.warn('resource-detector', `A resource detector failed: ${messageOf(error)}`);
  const resource = {
    current: build(),
    pending: clouds.length + own.length > 0 ? detectSlowly().catch(fail) : undefined,
  };
  return resource;
}

function defaults(): Detected {
  const app = appManifest(process.argv[1], workingDirectory());
  return {
    'service.name': app.name ?? `unknown_service:${path.basename(process.execPath)}`,
    'service.version': app.version,
    'telemetry.sdk.language': 'nodejs',
    'telemetry.sdk.name': 'opentelemetry',
    'telemetry.sdk.version': manifest.dependencies['@opentelemetry/sdk-trace'],
    'telemetry.distro.name': manifest.name,
    'telemetry.distro.version': manifest.version,
  };
}

function workingDirectory(): string {
  try {
    return process.cwd();
  } catch {
    return path.sep;
  }
}
