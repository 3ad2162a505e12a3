import { isInt, makeInt, type ValueMap } from '../../../model/value.ts';
import { compareStrings } from '../../../ottl/runtime/utf8.ts';
import { removeKey } from '../../../ottl/functions/editors/map-edit.ts';

export const AUDIT_KEY =
  /^redaction\.(?:body\.)?(?:(?:redacted|masked|allowed)\.(?:keys|count)|ignored\.count)$/;

export type Summary = 'debug' | 'info' | 'silent';
export type AuditPrefix = 'redaction' | 'redaction.body';

/** What happened to the keys of one map or body. */
export interface Audit {
  redacted: string[];
  masked: string[];
  allowed: string[];
  ignored: number;
}

export function emptyAudit(): Audit {
  return { redacted: [], masked: [], allowed: [], ignored: 0 };
}

/** What was removed or masked adds to an earlier processor's report; the rest replaces it. */
export function writeAudit(attributes: ValueMap, prefix: AuditPrefix, audit: Audit, summary: Summary): void {
  if (summary === 'silent') return;
  for (const outcome of ['redacted', 'masked'] as const) {
    const keys = audit[outcome];
    if (keys.length === 0) continue;
    const [keysName, countName] = [`${prefix}.${outcome}.keys`, `${prefix}.${outcome}.count`];
    const [earlierKeys, earlierCount] = [attributes.get(keysName), attributes.get(countName)];
    const earlier = typeof earlierKeys === 'string' && earlierKeys ? earlierKeys.split(',') : [];
    if (summary === 'debug') attributes.set(keysName, listOf([...keys, ...earlier]));
    attributes.set(countName, makeInt(BigInt(isInt(earlierCount) ? earlierCount : 0) + BigInt(keys.length)));
  }
  replace(attributes, `${prefix}.allowed.keys`, summary === 'debug' ? listOf(audit.allowed) : '');
  replace(attributes, `${prefix}.allowed.count`, audit.allowed.length);
  replace(attributes, `${prefix}.ignored.count`, audit.ignored);
}

function listOf(keys: string[]): string {
  return keys.sort(compareStrings).join(',');
}

function replace(attributes: ValueMap, key: string, value: string | number): void {
  if (value) attributes.set(key, value);
  else removeKey(attributes, key);
}
