import type { Range, Setting } from '../../config/pipeline-file/setting.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import { compileRegex, type Regex } from '../../ottl/regex/regex.ts';

const BYTE_SIZE = /^(\d+\.?\d*(?:e\d+)?)\s*(?:([kmgtp])(i?)b)?$/i;

/** Reports what `build` throws as a mistake in this setting. */
export function attempt<Result>(setting: Setting, build: () => Result): Result | undefined {
  try {
    return build();
  } catch (error) {
    return setting.fail(`${messageOf(error)}.`);
  }
}

export function readRegex(setting: Setting, flags: string = ''): Regex | undefined {
  const source = setting.string();
  return source ? attempt(setting, () => compileRegex(flags + source)) : undefined;
}

/** A number of bytes, or a text such as `5kb` or `1MiB`. */
export function readByteSize(setting: Setting, { min = 0, max = Infinity }: Range = {}): number | undefined {
  const text = setting.value();
  if (typeof text !== 'string') return setting.int({ min, max });
  const [, amount, prefix = '', binary] = BYTE_SIZE.exec(text.trim()) ?? [];
  if (amount === undefined) return setting.fail('expected a size such as 4096, 500kb or 1MiB.');
  const scale = (binary ? 1024 : 1000) ** (prefix === '' ? 0 : 'kmgtp'.indexOf(prefix.toLowerCase()) + 1);
  // The Collector reads the amount in single precision.
  const size = Math.trunc(Math.fround(Number(amount)) * scale);
  if (size < min) return setting.fail(`must be at least ${min} bytes.`);
  return size > max ? setting.fail(`must be at most ${max} bytes.`) : size;
}
