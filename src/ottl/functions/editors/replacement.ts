import { compileFormat } from '../../go/format/sprintf.ts';
import { type Arguments, derive } from '../../runtime/definition.ts';
import { OttlError } from '../../runtime/errors.ts';
import type { Frame } from '../../runtime/frame.ts';
import { describeType } from '../../runtime/values.ts';

/** The last three parameters of every `replace_…` editor. */
export const REPLACEMENT_PARAMETERS = {
  replacement: 'string',
  function: 'function?',
  replacementFormat: 'string?',
} as const;

export type ReplacementArguments = Arguments<typeof REPLACEMENT_PARAMETERS>;
export type Refine = (frame: Frame, replacement: string) => string;

/** Passes a replacement through `function`, then the format. Without a function the format is not used. */
export function compileRefinement({
  function: convert,
  replacementFormat,
}: ReplacementArguments): Refine | undefined {
  if (!convert) return undefined;
  const formatOf = replacementFormat && derive(replacementFormat, compileReplacementFormat);
  return (frame, replacement) => {
    const converted = convert(frame, replacement);
    if (typeof converted !== 'string') {
      throw new OttlError(`the function must give a string, but gave ${describeType(converted)}`);
    }
    return formatOf ? formatOf(frame)([converted]) : converted;
  };
}

/** The Collector refuses a format only once it is used. */
function compileReplacementFormat(format: string): (operands: string[]) => string {
  if (format.includes('%s') && !/%[^s]/.test(format)) return compileFormat(format);
  return () => {
    throw new OttlError('the replacement format must have one %s and no other verb');
  };
}
