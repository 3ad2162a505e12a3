import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { Regex } from '../../ottl/regex/regex.ts';
import { readByteSize, readRegex } from '../settings/readers.ts';
import { type Encoding, findEncoding } from './encoding.ts';
import type { SizeLimit } from './size-limit.ts';
import { splitAtEnd, splitAtStart, splitLines, splitNowhere, type Splitter } from './splitters.ts';

export interface ReadingOptions {
  readonly encoding: Encoding;
  /** `nop`: bodies are bytes. */
  readonly isRaw: boolean;
  readonly split: Splitter;
  readonly sizeLimit: SizeLimit;
  /** Infinity for never. */
  readonly flushAfter: number;
  trim(text: string): string;
  readonly headerPattern: Regex | undefined;
}

const isSpace = (code: number): boolean => code === 0x20 || code === 0x0a || code === 0x0d || code === 0x09;

function trimmer(keepsLeading: boolean, keepsTrailing: boolean): (text: string) => string {
  return (text) => {
    let start = 0;
    let end = text.length;
    if (!keepsTrailing) while (end > 0 && isSpace(text.charCodeAt(end - 1))) end--;
    if (!keepsLeading) while (start < end && isSpace(text.charCodeAt(start))) start++;
    return text.slice(start, end);
  };
}

function readSplitter(multiline: Setting, isRaw: boolean): Splitter {
  const start = readRegex(multiline.get('line_start_pattern'), '(?m)');
  const end = readRegex(multiline.get('line_end_pattern'), '(?m)');
  const omitPattern = multiline.get('omit_pattern').boolean() ?? false;
  if (start && end) multiline.fail('takes line_start_pattern or line_end_pattern, not both.');
  if (isRaw && (start || end)) multiline.fail('needs text, and the encoding nop gives bytes.');
  if (start) return splitAtStart(start, omitPattern);
  if (end) return splitAtEnd(end, omitPattern);
  return isRaw ? splitNowhere : splitLines;
}

export function readReadingOptions(settings: Setting): ReadingOptions {
  const name = settings.get('encoding').string() ?? '';
  const isRaw = name.toLowerCase() === 'nop';
  const encoding = findEncoding(isRaw ? '' : name);
  if (!encoding) settings.get('encoding').fail(`the encoding "${name}" is not supported.`);
  const header = settings.get('header');
  if (isRaw && header.isSet) header.fail('needs text, and the encoding nop gives bytes.');
  return {
    encoding: encoding!,
    isRaw,
    split: readSplitter(settings.get('multiline'), isRaw),
    sizeLimit: {
      maxBytes: readByteSize(settings.get('max_log_size'), { min: 1, max: 2 ** 27 }) ?? 2 ** 20,
      truncates: settings.get('max_log_size_behavior').oneOf(['split', 'truncate']) === 'truncate',
    },
    flushAfter: (settings.get('force_flush_period').duration() ?? 500) || Infinity,
    trim: trimmer(
      settings.get('preserve_leading_whitespaces').boolean() ?? false,
      settings.get('preserve_trailing_whitespaces').boolean() ?? false,
    ),
    headerPattern: header.isSet ? readRegex(header.get('pattern').required()) : undefined,
  };
}
