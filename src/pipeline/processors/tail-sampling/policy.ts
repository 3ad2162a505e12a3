import type { Setting } from '../../../config/pipeline-file/setting.ts';
import type { SpanRecord } from '../../../model/span.ts';
import type { StepContext } from '../../processor.ts';

/** Whether a trace matches. Throws only for an OTTL condition that fails under `error_mode: propagate`. */
export type Policy = (spans: readonly SpanRecord[]) => boolean;

/** Makes the policy for one pipeline, so that each has rate limits of its own. */
export type PolicyPlan = (context: StepContext) => Policy;

export interface NamedPlan {
  name: string;
  type: string;
  plan: PolicyPlan;
}

export interface PolicyType {
  /** The keys of the block that bears the type's name. */
  keys: string[];
  /** Not with the `span-ingest` strategy. */
  isRateLimit?: boolean;
  read(block: Setting, readMember: (member: Setting) => NamedPlan): PolicyPlan;
}

export function stateless(keys: string[], read: (block: Setting) => Policy): PolicyType {
  return {
    keys,
    read(block) {
      const policy = read(block);
      return () => policy;
    },
  };
}
