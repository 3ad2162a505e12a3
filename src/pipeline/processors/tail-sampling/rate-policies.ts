import type { Setting } from '../../../config/pipeline-file/setting.ts';
import type { SpanRecord } from '../../../model/span.ts';
import type { PolicyType } from './policy.ts';
import { requestSize } from './trace-size.ts';

/** A token bucket that starts full. A trace takes its whole cost or nothing. */
function bucketPolicy(rateKey: string, costOf: (spans: readonly SpanRecord[]) => number): PolicyType {
  return {
    keys: [rateKey, 'burst_capacity'],
    isRateLimit: true,
    read(block) {
      const perSecond = block.get(rateKey).int({ min: 0 }) ?? 0;
      const capacity = block.get('burst_capacity').int({ min: 0 }) || 2 * perSecond;
      return () => {
        let [tokens, filledAt] = [capacity, performance.now()];
        return (spans) => {
          const now = performance.now();
          tokens = Math.min(capacity, tokens + ((now - filledAt) / 1000) * perSecond);
          filledAt = now;
          const cost = costOf(spans);
          if (cost > tokens) return false;
          tokens -= cost;
          return true;
        };
      };
    },
  };
}

export const rateLimiting = bucketPolicy('spans_per_second', (spans) => spans.length);
export const bytesLimiting = bucketPolicy('bytes_per_second', requestSize);

/** The first member that matches decides: the trace is kept if that member's share of this second has room. */
export const composite: PolicyType = {
  keys: ['max_total_spans_per_second', 'policy_order', 'composite_sub_policy', 'rate_allocation'],
  read(block, readMember) {
    const total = block.get('max_total_spans_per_second').int({ min: 0 }) ?? 0;
    const members = block.get('composite_sub_policy').list().map(readMember);
    const names = members.map(({ name }) => name);
    const percents = readPercents(block.get('rate_allocation'), names);
    const order = block.get('policy_order').strings();
    if (order.join() !== names.filter((name) => order.includes(name)).join()) {
      block
        .get('policy_order')
        .warn('has no effect, as in the Collector: the order of composite_sub_policy counts.');
    }
    return (context) => {
      const shares = members.map(({ name, plan }) => {
        const percent = percents.get(name) ?? 0;
        const room = percent > 0 ? (percent / 100) * total : total / members.length;
        return { matches: plan(context), room: Math.min(total, Math.trunc(room)), used: 0 };
      });
      let secondEndsAt = 0;
      return (spans) => {
        if (performance.now() >= secondEndsAt) {
          secondEndsAt = performance.now() + 1000;
          for (const share of shares) share.used = 0;
        }
        const share = shares.find(({ matches }) => matches(spans));
        if (share === undefined || share.used + spans.length > share.room) return false;
        share.used += spans.length;
        return true;
      };
    };
  },
};

function readPercents(list: Setting, names: string[]): Map<string, number> {
  return new Map(
    list.list().map((entry) => {
      const name = entry.get('policy').string() ?? '';
      if (!names.includes(name)) entry.get('policy').warn(`"${name}" is not in composite_sub_policy.`);
      return [name, entry.get('percent').int() ?? 0];
    }),
  );
}
