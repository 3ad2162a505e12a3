import { printable } from '../../diagnostics/printable.ts';
import type { Fault, Place } from './fault.ts';

export type RuleKind = 'statement' | 'condition' | 'expression';

const SHOWN_AROUND_FAULT = 80;
const LONGEST_REASON = 400;

/** A rule that cannot be compiled. The message shows the place under a caret, and is safe to print. */
export class OttlLoadError extends Error {
  override readonly name = 'OttlLoadError';
  readonly rule: string;
  readonly kind: RuleKind;
  /** Which of the rules of that kind, from 0. */
  readonly ruleIndex: number;
  /** From 0, in UTF-16 units. */
  readonly offset: number;
  /** From 1. */
  readonly line: number;
  readonly column: number;
  readonly reason: string;
  readonly suggestion: string | undefined;

  constructor(rule: string, kind: RuleKind, ruleIndex: number, fault: Fault) {
    const lines = rule.slice(0, fault.place.start).split('\n');
    const before = Array.from(lines.at(-1)!);
    const reason = printable(shorten(fault.message, LONGEST_REASON));
    const suggestion = fault.suggestion && printable(shorten(fault.suggestion, LONGEST_REASON));
    const heading = `${reason} (line ${lines.length}, column ${before.length + 1})`;
    super([heading, ...excerpt(rule, before, fault.place), ...(suggestion ? [suggestion] : [])].join('\n  '));
    if (fault.cause !== undefined) this.cause = fault.cause;
    this.rule = rule;
    this.kind = kind;
    this.ruleIndex = ruleIndex;
    this.offset = fault.place.start;
    this.line = lines.length;
    this.column = before.length + 1;
    this.reason = reason;
    this.suggestion = suggestion;
  }
}

function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text;
}

function excerpt(rule: string, before: string[], { start, end }: Place): string[] {
  const cut = before.length > SHOWN_AROUND_FAULT ? '…' : '';
  const lead = printable(cut + before.slice(-SHOWN_AROUND_FAULT).join(''));
  const rest = shorten(rule.slice(start).split(/\r?\n/, 1)[0]!, SHOWN_AROUND_FAULT);
  const width = (text: string): number => Array.from(text).length;
  const carets = '^'.repeat(Math.max(1, width(printable(rest.slice(0, end - start)))));
  return [lead + printable(rest), ' '.repeat(width(lead)) + carets];
}
