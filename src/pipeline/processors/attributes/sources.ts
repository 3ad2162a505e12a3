import type { Setting } from '../../../config/pipeline-file/setting.ts';
import { cloneValue, type Value, type ValueMap } from '../../../model/value.ts';
import { requestValue } from '../../request.ts';

export const SOURCE_KEYS = ['value', 'from_attribute', 'from_context'];

/** Gives a value that nothing else holds, or `undefined` if there is none. */
export type Source = (attributes: ValueMap, record: object) => Value | undefined;

/** An empty name counts as not given, but an empty `value` is a value. */
export function isGiven(action: Setting, key: string): boolean {
  return key.endsWith('value') ? action.get(key).isSet : Boolean(action.get(key).string());
}

export function readSource(action: Setting): Source {
  const given = SOURCE_KEYS.filter((key) => isGiven(action, key));
  if (given.length > 1) action.fail(`has both ${given.join(' and ')}. Keep one.`);
  if (given.length === 0 && !isGiven(action, 'default_value')) {
    action.fail(`needs one of ${SOURCE_KEYS.join(', ')} and default_value.`);
  }
  const fallback = action.get('default_value').value();
  const find = readPrimarySource(action);
  return (attributes, record) => {
    const found = find(attributes, record);
    const value = found === undefined ? fallback : found;
    return value === undefined ? undefined : cloneValue(value);
  };
}

/** The baggage entry that an action reads, if it reads one. */
export function baggageKeyOf(action: Setting): string | undefined {
  const setting = action.get('from_context');
  const key = setting.string();
  if (key === 'client.address' || key?.startsWith('auth.')) {
    return setting.fail(
      `"${key}" is not supported in a process, which has no client or authenticator. "metadata.NAME" reads baggage.`,
    );
  }
  return key?.replace(/^metadata\./, '') || undefined;
}

function readPrimarySource(action: Setting): Source {
  const value = action.get('value').value();
  const name = action.get('from_attribute').string();
  const baggageKey = baggageKeyOf(action);
  if (name) return (attributes) => attributes.get(name);
  return baggageKey ? (_attributes, record) => requestValue(record, baggageKey) : () => value;
}
