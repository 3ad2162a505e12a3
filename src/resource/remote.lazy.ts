import { context } from '@opentelemetry/api';
import type { ResourceDetector } from '@opentelemetry/resources';
import { createRequire } from 'node:module';
import { SUPPRESS_KEY } from '../context/keys.ts';
import { EMPTY_CONTEXT } from '../context/lean-context.ts';

const require = createRequire(import.meta.url);

export type CloudName = keyof typeof CLOUDS;

const CLOUDS = {
  alibaba: ['alibaba-cloud', 'alibabaCloudEcsDetector'],
  gcp: ['gcp', 'gcpDetector'],
  aws: [
    'aws',
    'awsEc2Detector',
    'awsEcsDetector',
    'awsEksDetector',
    'awsBeanstalkDetector',
    'awsLambdaDetector',
  ],
  azure: ['azure', 'azureAppServiceDetector', 'azureFunctionsDetector', 'azureVmDetector'],
};

export function cloudDetectors(cloud: CloudName): ResourceDetector[] {
  const [suffix, ...names] = CLOUDS[cloud];
  const exported = require(`@opentelemetry/resource-detector-${suffix}`) as Record<string, ResourceDetector>;
  return names.map((name) => exported[name]!);
}

/** What one of upstream's detectors finds. Its requests make no spans. */
export async function runDetector(detector: ResourceDetector): Promise<Record<string, unknown>> {
  const { attributes = {} } = context.with(EMPTY_CONTEXT.setValue(SUPPRESS_KEY, true), () =>
    detector.detect(),
  );
  const entries = await Promise.all(
    Object.entries(attributes).map(async ([key, value]) => [key, await value] as const),
  );
  return Object.fromEntries(entries.filter(([, value]) => value != null));
}
