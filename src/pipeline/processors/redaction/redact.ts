import type { LogRecord } from '../../../model/log.ts';
import type { Value, ValueMap } from '../../../model/value.ts';
import { valueAsString } from '../../../ottl/runtime/stringify.ts';
import { removeKeys } from '../remove-keys.ts';
import { AUDIT_KEY, emptyAudit, writeAudit, type Audit } from './audit.ts';
import type { Rules } from './rules.ts';

/** Looks at top-level values only, and at those that are no strings only with `redact_all_types`. */
export function redactAttributes(attributes: ValueMap, rules: Rules, isOfLog: boolean = false): void {
  const audit = emptyAudit();
  const sanitize = rules.databases?.forAttributes(attributes, isOfLog);
  for (const [key, value] of attributes) {
    if (AUDIT_KEY.test(key)) {
      if (rules.summary === 'silent' && !rules.isAllowedKey(key)) audit.redacted.push(key);
      continue;
    }
    const verdict = rules.judgeKey(key);
    if (verdict === 'ignore') audit.ignored++;
    else if (verdict === 'remove') audit.redacted.push(key);
    else {
      const text = rules.allTypes ? valueAsString(value) : textOf(value);
      if (rules.isAllowedValue(text)) {
        audit.allowed.push(key);
        continue;
      }
      let masked = verdict === 'mask' ? rules.mask(text) : rules.maskMatches(text);
      if (sanitize && verdict !== 'mask') masked = sanitize(key, masked);
      if (verdict !== 'mask' && masked === text) continue;
      attributes.set(key, masked);
      audit.masked.push(key);
    }
  }
  removeKeys(attributes, audit.redacted);
  writeAudit(attributes, 'redaction', audit, rules.summary);
}

/** Looks at every value of every type, at any depth. */
export function redactBody(log: LogRecord, rules: Rules): void {
  const audit = emptyAudit();
  log.body = redactValue(log.body, undefined, rules, audit);
  writeAudit(log.attributes, 'redaction.body', audit, rules.summary);
}

function redactValue(value: Value, path: string | undefined, rules: Rules, audit: Audit): Value {
  const prefix = path === undefined ? '' : `${path}.`;
  if (value instanceof Map) return redactEntries(value, prefix, rules, audit);
  if (Array.isArray(value))
    return value.map((item, index) => redactValue(item, `${prefix}[${index}]`, rules, audit));
  const text = valueAsString(value);
  if (rules.isAllowedValue(text)) {
    audit.allowed.push(path ?? 'body');
    return value;
  }
  let masked = rules.maskMatches(text);
  if (rules.databases) masked = rules.databases.forBody(masked);
  if (masked === text) return value;
  audit.masked.push(path ?? 'body');
  return masked;
}

function redactEntries(map: ValueMap, prefix: string, rules: Rules, audit: Audit): ValueMap {
  const removed: string[] = [];
  for (const [key, value] of map) {
    const verdict = rules.judgeKey(key);
    if (verdict === 'inspect') map.set(key, redactValue(value, prefix + key, rules, audit));
    else if (verdict === 'ignore') audit.ignored++;
    else if (verdict === 'remove') {
      removed.push(key);
      audit.redacted.push(prefix + key);
    } else {
      map.set(key, rules.mask(textOf(value)));
      audit.masked.push(prefix + key);
    }
  }
  removeKeys(map, removed);
  return map;
}

function textOf(value: Value): string {
  return typeof value === 'string' ? value : '';
}
