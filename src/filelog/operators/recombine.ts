import type { Setting } from '../../config/pipeline-file/setting.ts';
import { OttlError } from '../../ottl/runtime/errors.ts';
import { readField } from '../entries/field.ts';
import { readCondition } from '../expression/index.ts';
import { readByteSize } from '../settings/readers.ts';
import { Combiner, type CombinerOptions, pathOf } from './combiner.ts';
import type { OperatorDefinition } from './operator.ts';

function readLimit(setting: Setting, byDefault: number): number {
  return (setting.int({ min: 0 }) ?? byDefault) || Infinity;
}

export const recombine: OperatorDefinition = (settings, { env }) => {
  const [first, last] = [settings.get('is_first_entry'), settings.get('is_last_entry')];
  if (!first.string() === !last.string())
    settings.fail('takes exactly one of is_first_entry and is_last_entry.');
  const role = first.string() ? 'first' : 'last';
  const matches = readCondition(role === 'first' ? first : last, env)!;
  const identifier = readField(settings.get('source_identifier'));
  const options: CombinerOptions = {
    field: readField(settings.get('combine_field').required())!,
    separator: settings.get('combine_with').string() ?? '\n',
    keepsNewest: settings.get('overwrite_with').oneOf(['oldest', 'newest']) === 'newest',
    maxEntries: readLimit(settings.get('max_batch_size'), 1000),
    maxUnmatchedEntries: readLimit(settings.get('max_unmatched_batch_size'), 100),
    maxBytes: readByteSize(settings.get('max_log_size')) || Infinity,
    maxSources: settings.get('max_sources').int({ min: 1 }) ?? 1000,
    flushAfter: settings.get('force_flush_period').duration() ?? 5000,
  };
  return (wiring) => {
    const combiner = new Combiner(options, wiring.next);
    wiring.hold(combiner);
    return (entry) => {
      const isMatch = matches(entry);
      if (typeof options.field.get(entry) !== 'string') {
        wiring.warn(
          entry,
          new OttlError(`${options.field.toString()} holds no text, so the line adds nothing`),
        );
      }
      const source = identifier ? identifier.get(entry) : pathOf(entry);
      combiner.add(entry, typeof source === 'string' ? source : '', isMatch ? role : 'other');
      return false;
    };
  };
};
