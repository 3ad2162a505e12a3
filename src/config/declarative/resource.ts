import type { ResourceConfigModel } from '@opentelemetry/configuration';
import { fromJs } from '../../model/js-value.ts';
import { makeResource, type Resource } from '../../model/origin.ts';
import { makeDouble, type Value, type ValueMap } from '../../model/value.ts';
import type { Environment } from '../environment.ts';
import type { DetectorName } from '../variables/general.ts';
import { attributePairs } from '../variables/pairs.ts';
import { keyFilter } from './patterns.ts';
import type { Reading } from './reading.ts';

const DETECTORS: Readonly<Record<string, readonly DetectorName[]>> = {
  container: ['container'],
  host: ['host', 'os'],
  process: ['process'],
  service: ['serviceinstance'],
  commandargs: ['commandargs'],
  aws: ['aws'],
  gcp: ['gcp'],
  azure: ['azure'],
  alibaba: ['alibaba'],
};
const ALWAYS_KEPT = /^telemetry\.|^service\.name$/;

export interface FileResource {
  readonly detectors: readonly DetectorName[];
  readonly serviceName: string | undefined;
  refine(detected: Resource): Resource;
}

export function readResource(model: ResourceConfigModel, env: Environment, reading: Reading): FileResource {
  const detection = model['detection/development'];
  const cases = Object.fromEntries(Object.entries(DETECTORS).map(([name, ours]) => [name, () => ours]));
  const detectors = (detection?.detectors ?? []).flatMap(
    (detector) => reading.choose<object, readonly DetectorName[]>(detector, cases) ?? [],
  );
  const keeps = keyFilter(detection?.attributes ?? {});
  const stated = readAttributes(model, reading);
  const schemaUrl = model.schema_url ?? '';
  return {
    detectors,
    // The specification has the `service` detector read this one variable.
    serviceName: (detectors.includes('serviceinstance') && env.OTEL_SERVICE_NAME?.trim()) || undefined,
    refine({ attributes }) {
      const kept = [...attributes].filter(([key]) => ALWAYS_KEPT.test(key) || keeps(key));
      return makeResource(new Map([...kept, ...stated]), schemaUrl);
    },
  };
}

function readAttributes(model: ResourceConfigModel, reading: Reading): ValueMap {
  const stated: ValueMap = new Map(
    Object.entries(reading.parse(model, 'attributes_list', attributePairs) ?? {}),
  );
  for (const attribute of model.attributes ?? []) {
    const { name, value, type } = attribute;
    if (value === null) continue;
    const items: unknown[] = Array.isArray(value) ? [...value] : [value];
    const itemType = type?.replace('_array', '');
    const fits = (item: unknown): boolean =>
      itemType === 'int'
        ? Number.isInteger(item)
        : typeof item === (itemType === 'double' ? 'number' : itemType?.replace('bool', 'boolean'));
    if (type && (Array.isArray(value) !== type.endsWith('_array') || !items.every(fits)))
      reading.warn(
        reading.pathOf(attribute, 'type'),
        `the value is no ${type}, and is kept as it is written`,
      );
    const converted = items.map((item): Value =>
      itemType === 'double' && fits(item) ? makeDouble(item as number) : (fromJs(item) ?? null),
    );
    stated.set(name, Array.isArray(value) ? converted : converted[0]!);
  }
  return stated;
}
