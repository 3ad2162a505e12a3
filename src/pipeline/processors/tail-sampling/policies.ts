import type { Setting } from '../../../config/pipeline-file/setting.ts';
import { booleanAttribute, numericAttribute, stringAttribute } from './attribute-policies.ts';
import { ottlCondition } from './ottl-policy.ts';
import type { NamedPlan, PolicyType } from './policy.ts';
import { bytesLimiting, composite, rateLimiting } from './rate-policies.ts';
import {
  alwaysSample,
  latency,
  probabilistic,
  spanCount,
  statusCode,
  traceFlags,
  traceState,
} from './trace-policies.ts';

function allOf(key: string): PolicyType {
  return {
    keys: [key],
    read(block, readMember) {
      const members = block.get(key).list().map(readMember);
      if (members.length === 0) block.warn('has no policies, so it matches every trace.');
      return (context) => {
        const policies = members.map(({ plan }) => plan(context));
        return (spans) => policies.every((matches) => matches(spans));
      };
    },
  };
}

const not: PolicyType = {
  keys: ['not_sub_policy'],
  read(block, readMember) {
    const { plan } = readMember(block.get('not_sub_policy'));
    return (context) => {
      const matches = plan(context);
      return (spans) => !matches(spans);
    };
  },
};

const TYPES: Record<string, PolicyType> = {
  always_sample: alwaysSample,
  latency,
  status_code: statusCode,
  span_count: spanCount,
  trace_state: traceState,
  trace_flags: traceFlags,
  probabilistic,
  string_attribute: stringAttribute,
  numeric_attribute: numericAttribute,
  boolean_attribute: booleanAttribute,
  ottl_condition: ottlCondition,
  rate_limiting: rateLimiting,
  bytes_limiting: bytesLimiting,
  and: allOf('and_sub_policy'),
  drop: allOf('drop_sub_policy'),
  not,
  composite,
};

/** For each type that holds policies, which such types it may hold in turn. */
const NESTING: Record<string, string[]> = { and: ['not'], drop: ['not'], not: [], composite: ['and'] };

export function readPolicy(setting: Setting, allowsRateLimits: boolean, parent?: string): NamedPlan {
  const name = setting.get('name').string() ?? '';
  const typeSetting = setting.get('type');
  const type = typeSetting.required().oneOf(Object.keys(TYPES));
  if (type === undefined) {
    setting.acceptAnyKey();
    return { name, type: '', plan: () => () => false };
  }
  if (parent && NESTING[type] && !NESTING[parent]?.includes(type)) {
    typeSetting.fail(`a policy of the type ${parent} cannot hold one of the type ${type}.`);
  }
  if (TYPES[type]!.isRateLimit && !allowsRateLimits)
    typeSetting.fail('does not go with the strategy span-ingest.');
  for (const [other, { keys }] of Object.entries(TYPES)) {
    const block = setting.get(other);
    if (other === type || !block.isSet) continue;
    block.warn(`has no effect, since the type is ${type}.`);
    for (const key of keys) block.get(key);
  }
  const plan = TYPES[type]!.read(setting.get(type), (member) => readPolicy(member, allowsRateLimits, type));
  return { name, type, plan };
}
