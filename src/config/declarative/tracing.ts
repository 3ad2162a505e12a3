import type { ConfigurationModel, SamplerConfigModel } from '@opentelemetry/configuration';
import { TraceIdRatioBasedSampler, type Sampler } from '@opentelemetry/sdk-trace';
import { consistentProbabilitySampler } from '../../../samplers/consistent-probability.ts';
import { alwaysOffSampler, alwaysOnSampler } from '../../../samplers/fixed.ts';
import { parentBasedSampler } from '../../../samplers/parent-based.ts';
import { VARIABLES, type Values } from '../variables/index.ts';
import { splitList } from '../variables/types.ts';
import type { Path, Reading } from './reading.ts';

export function readSampler(model: SamplerConfigModel | undefined, reading: Reading): Sampler | undefined {
  if (!model) return undefined;
  return reading.choose<SamplerConfigModel, Sampler>(model, {
    always_on: alwaysOnSampler,
    always_off: alwaysOffSampler,
    trace_id_ratio_based: ({ ratio }) => new TraceIdRatioBasedSampler(ratio ?? 1),
    'probability/development': ({ ratio }) => consistentProbabilitySampler(ratio ?? 1),
    parent_based: (cases) =>
      parentBasedSampler(readSampler(cases.root, reading) ?? alwaysOnSampler(), {
        remoteParentSampled: readSampler(cases.remote_parent_sampled, reading),
        remoteParentNotSampled: readSampler(cases.remote_parent_not_sampled, reading),
        localParentSampled: readSampler(cases.local_parent_sampled, reading),
        localParentNotSampled: readSampler(cases.local_parent_not_sampled, reading),
      }),
  });
}

/** A file that names no propagator has none. */
export function readPropagators(reading: Reading): Values['OTEL_PROPAGATORS'] {
  const { composite = [], composite_list: list } = reading.model.propagator ?? {};
  const named: (readonly [name: string, path: Path])[] = [
    ...composite.flatMap((item) =>
      Object.entries(item).map(([name]) => [name, reading.pathOf(item, name)] as const),
    ),
    ...splitList(list ?? '').map((name) => [name, ['propagator', 'composite_list']] as const),
  ];
  const names = named.flatMap(([name, path]) => {
    try {
      return VARIABLES.OTEL_PROPAGATORS.type.parse(name, () => {});
    } catch (error) {
      return reading.fail(path, `"${name}" is not supported: ${(error as Error).message}`) ?? [];
    }
  });
  return names.length === 0 || names.includes('none') ? ['none'] : [...new Set(names)];
}

export function limitsIn(model: ConfigurationModel): { [Name in keyof Values]?: Values[Name] | null } {
  const general = model.attribute_limits;
  const spans = model.tracer_provider?.limits;
  const logs = model.logger_provider?.limits;
  return {
    OTEL_ATTRIBUTE_COUNT_LIMIT: general?.attribute_count_limit,
    OTEL_ATTRIBUTE_VALUE_LENGTH_LIMIT: general?.attribute_value_length_limit,
    OTEL_SPAN_ATTRIBUTE_COUNT_LIMIT: spans?.attribute_count_limit,
    OTEL_SPAN_ATTRIBUTE_VALUE_LENGTH_LIMIT: spans?.attribute_value_length_limit,
    OTEL_SPAN_EVENT_COUNT_LIMIT: spans?.event_count_limit,
    OTEL_SPAN_LINK_COUNT_LIMIT: spans?.link_count_limit,
    OTEL_EVENT_ATTRIBUTE_COUNT_LIMIT: spans?.event_attribute_count_limit,
    OTEL_LINK_ATTRIBUTE_COUNT_LIMIT: spans?.link_attribute_count_limit,
    OTEL_LOGRECORD_ATTRIBUTE_COUNT_LIMIT: logs?.attribute_count_limit,
    OTEL_LOGRECORD_ATTRIBUTE_VALUE_LENGTH_LIMIT: logs?.attribute_value_length_limit,
  };
}
