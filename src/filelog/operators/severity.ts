import type { Setting } from '../../config/pipeline-file/setting.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { isDouble, isInt, toNumber, type Value } from '../../model/value.ts';
import { OttlError } from '../../ottl/runtime/errors.ts';
import { readField } from '../entries/field.ts';
import { describe } from '../expression/operations.ts';
import type { Process } from './operator.ts';

const STEPS = ['', '2', '3', '4'];
/** By severity number, from 1. */
const NAMES = ['trace', 'debug', 'info', 'warn', 'error', 'fatal'].flatMap((name) =>
  STEPS.map((step) => name + step),
);
const OTEL = new Map(
  NAMES.flatMap(
    (name, index) =>
      [
        [name, index + 1],
        [String(index + 1), index + 1],
      ] as const,
  ),
);
const ALIASES = STEPS.flatMap(
  (step, index) =>
    [
      [`warning${step}`, 13 + index],
      [`err${step}`, 17 + index],
    ] as const,
);
const PRESETS = { none: [], otel: OTEL, aliases: OTEL, default: [...OTEL, ...ALIASES] };
const LONGEST_RANGE = 100_000;

function range(low: number, high: number): string[] {
  return Array.from({ length: high - low + 1 }, (_, index) => String(low + index));
}

function readTexts(setting: Setting): string[] {
  if (setting.kind === 'list') return setting.list().flatMap(readTexts);
  if (setting.kind === 'map') {
    const ends = ['min', 'max'].map((key) => setting.get(key).required().int() ?? 0);
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    return high - low < LONGEST_RANGE
      ? range(low, high)
      : (setting.fail(`a range has at most ${LONGEST_RANGE} numbers.`) ?? []);
  }
  const value = setting.value() ?? null;
  if (isInt(value)) return [String(value)];
  if (typeof value !== 'string')
    return setting.fail('expected a string, a whole number, a range or a list.') ?? [];
  return /^[2-5]xx$/.test(value)
    ? range(Number(value[0]) * 100, Number(value[0]) * 100 + 99)
    : [value.toLowerCase()];
}

function textOf(value: Value): string {
  if (typeof value === 'string') return value;
  if (isInt(value)) return String(value);
  if (isDouble(value) && Number.isInteger(toNumber(value))) return String(toNumber(value));
  throw new OttlError(`a severity is a string or a whole number, not ${describe(value)}`);
}

export function readSeverityParser(settings: Setting): Process {
  const from = readField(settings.get('parse_from').required())!;
  const overwritesText = settings.get('overwrite_text').boolean();
  const preset = settings.get('preset').oneOf(['default', 'otel', 'aliases', 'none']) ?? 'default';
  const numbers = new Map<string, number>(PRESETS[preset]);
  for (const [level, texts] of settings.get('mapping').entries()) {
    const number = level === 'default' ? 0 : OTEL.get(level.toLowerCase());
    if (number === undefined)
      texts.failAtKey(`"${level}" is not a severity such as warn or error2.${didYouMean(level, NAMES)}`);
    for (const text of readTexts(texts)) numbers.set(text, number ?? 0);
  }
  return (entry) => {
    const text = textOf(from.require(entry));
    const number = numbers.get(text.toLowerCase()) ?? 0;
    entry.severityNumber = number;
    entry.severityText = overwritesText && number > 0 ? NAMES[number - 1]!.toUpperCase() : text;
  };
}
