import type { Setting } from '../../config/pipeline-file/setting.ts';
import { cloneValue, type ValueMap } from '../../model/value.ts';
import type { Entry } from '../entries/entry.ts';
import { ATTRIBUTES, BODY, readField } from '../entries/field.ts';
import { asText } from '../expression/operations.ts';
import type { Process } from './operator.ts';
import { readSeverityParser } from './severity.ts';
import { readTimeParser } from './time.ts';
import { readTraceParser } from './trace.ts';

export type Parse = (text: string, entry: Entry) => ValueMap;

function readScopeNameParser(settings: Setting): Process {
  const from = readField(settings.get('parse_from').required())!;
  return (entry) => void (entry.scopeName = asText(from.require(entry)));
}

const BLOCKS: Record<string, (settings: Setting) => Process> = {
  timestamp: readTimeParser,
  severity: readSeverityParser,
  trace: readTraceParser,
  scope_name: readScopeNameParser,
};

/** What all parsers of text share: `parse_from`, `parse_to` and the embedded blocks. */
export function readParser(settings: Setting, parse: Parse): Process {
  const from = readField(settings.get('parse_from')) ?? BODY;
  const to = readField(settings.get('parse_to'), { allowWhole: true }) ?? ATTRIBUTES;
  const body = readField(settings.get('body'));
  if (body && to.toString() === 'body') settings.get('body').fail('cannot be used with "parse_to: body".');
  const blocks = Object.entries(BLOCKS).flatMap(([key, read]) =>
    settings.get(key).isSet ? read(settings.get(key)) : [],
  );
  return (entry) => {
    to.set(entry, parse(asText(from.require(entry)), entry));
    const value = body?.get(entry);
    if (value !== undefined) entry.body = cloneValue(value);
    // One block's failure does not stop the others.
    let failure: unknown;
    for (const block of blocks) {
      try {
        block(entry);
      } catch (error) {
        failure ??= error;
      }
    }
    if (failure) throw failure;
  };
}
