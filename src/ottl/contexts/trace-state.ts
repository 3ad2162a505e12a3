import { asString } from '../runtime/coerce.ts';
import type { Getter } from '../runtime/definition.ts';
import { OttlError } from '../runtime/errors.ts';
import type { Field } from './field.ts';

// The grammar and the limits of W3C Trace Context.
const KEY = /^(?:[a-z][a-z\d_*/-]{0,255}|[a-z\d][a-z\d_*/-]{0,240}@[a-z][a-z\d_*/-]{0,13})$/;
const VALUE = /^[\x20-\x2b\x2d-\x3c\x3e-\x7e]{0,255}[\x21-\x2b\x2d-\x3c\x3e-\x7e]$/;
const MAX_MEMBERS = 32;

/** Undefined if any member is invalid or repeated. */
function parse(text: string): Map<string, string> | undefined {
  const members = new Map<string, string>();
  for (const member of text.split(',').filter(Boolean)) {
    const equalsAt = member.indexOf('=');
    const key = member.slice(0, Math.max(0, equalsAt)).trimStart();
    const value = member.slice(equalsAt + 1).trimEnd();
    if (!KEY.test(key) || !VALUE.test(value) || members.has(key)) return undefined;
    members.set(key, value);
  }
  return members.size > MAX_MEMBERS ? undefined : members;
}

function memberField(whole: Field, keys: Getter[]): Field {
  if (keys.length > 1) throw new OttlError('trace_state takes one key');
  const literal = keys[0]!.literal?.value;
  const keyOf = (): string => {
    if (typeof literal === 'string') return literal;
    throw new OttlError('the key of trace_state must be a string written in the rule');
  };
  return {
    get(frame) {
      const members = parse(whole.get(frame) as string);
      return members ? (members.get(keyOf()) ?? '') : null;
    },
    // As in the Collector, an invalid state, key or value changes nothing.
    set(frame, value) {
      const text = asString(value);
      const members = parse(whole.get(frame) as string);
      if (!members || !KEY.test(keyOf()) || !VALUE.test(text)) return;
      members.delete(keyOf());
      const updated = [[keyOf(), text], ...members].slice(0, MAX_MEMBERS);
      whole.set(frame, updated.map((member) => member.join('=')).join(','));
    },
  };
}

export function traceStateField(whole: Field): Field {
  return { ...whole, index: (keys) => memberField(whole, keys) };
}
