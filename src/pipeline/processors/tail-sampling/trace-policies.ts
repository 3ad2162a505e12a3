import { fnv1a64 } from '../../../ottl/go/hash/fnv.ts';
import { encodeUtf8 } from '../../../ottl/runtime/utf8.ts';
import { splitMembers } from '../probabilistic-sampler/trace-state.ts';
import { stateless } from './policy.ts';

const STATUS_CODES = ['UNSET', 'OK', 'ERROR'];
const FLAG_SAMPLED = 1;
const MAX_TRACE_STATE_MEMBERS = 32;
const TRACE_ID_BYTES = 16;

export const alwaysSample = stateless([], () => () => true);

export const traceFlags = stateless([], () => (spans) => spans.some((span) => span.flags & FLAG_SAMPLED));

/** As in the Collector, the duration is tried after each span, so a trace can match and then pass the upper bound. */
export const latency = stateless(['threshold_ms', 'upper_threshold_ms'], (block) => {
  const lower = block.get('threshold_ms').int() ?? 0;
  const upper = block.get('upper_threshold_ms').int() || Infinity;
  return (spans) => {
    let [start, end] = [0n, 0n];
    return spans.some(({ startTime, endTime }) => {
      if (start === 0n || startTime < start) start = startTime;
      if (endTime > end) end = endTime;
      const millis = Number((end - start) / 1_000_000n);
      return millis > lower && millis <= upper;
    });
  };
});

export const statusCode = stateless(['status_codes'], (block) => {
  const items = block.get('status_codes').stringItems();
  if (items.length === 0) block.get('status_codes').fail(`needs at least one of ${STATUS_CODES.join(', ')}.`);
  const codes = new Set(items.map((item) => STATUS_CODES.indexOf(item.required().oneOf(STATUS_CODES) ?? '')));
  return (spans) => spans.some((span) => codes.has(span.statusCode));
});

export const spanCount = stateless(['min_spans', 'max_spans'], (block) => {
  const [min, max] = [block.get('min_spans').int() ?? 0, block.get('max_spans').int() || Infinity];
  return ({ length }) => length >= min && length <= max;
});

export const traceState = stateless(['key', 'values'], (block) => {
  const key = block.get('key').string() ?? '';
  const wanted = new Set(
    block
      .get('values')
      .strings()
      .map((value) => `${key}=${value}`),
  );
  return (spans) =>
    spans.some((span) => {
      const members = span.traceState ? splitMembers(span.traceState) : undefined;
      if (!members?.some((member) => wanted.has(member))) return false;
      const keys = new Set(members.map((member) => member.slice(0, member.indexOf('='))));
      return keys.size === members.length && keys.size <= MAX_TRACE_STATE_MEMBERS;
    });
});

/** FNV-1a of the salt and the trace id, so every process and Collector with that salt keeps the same traces. */
export const probabilistic = stateless(['sampling_percentage', 'hash_salt'], (block) => {
  const limit = ((block.get('sampling_percentage').number() ?? 0) / 100) * 2 ** 64;
  const salt = encodeUtf8(block.get('hash_salt').string() || 'default-hash-seed');
  const input = Buffer.concat([salt], salt.length + TRACE_ID_BYTES);
  return ([first]) => {
    input.write(first!.traceId.padStart(2 * TRACE_ID_BYTES, '0'), salt.length, 'hex');
    return fnv1a64(input) < limit;
  };
});
