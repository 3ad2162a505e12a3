import { isInt } from '../../../model/value.ts';
import { goTypeOf, PLAIN_VERB, printOperand, type Operand } from './operand.ts';
import type { Verb } from './verbs.ts';

/** Go's own bound on a width or a precision. */
const MAX_WIDTH = 1_000_000;

/** `[n]`: the operand to go on from, or NaN if it is malformed. */
type Jump = number | undefined;

interface Directive {
  verb: Verb;
  /** Present if the width, or the precision, is `*`. */
  widthOperand?: { jump: Jump };
  precisionOperand?: { jump: Jump };
  jump: Jump;
}

/** Go's `fmt.Sprintf`, with the format read once. Mistakes show in the output, as they do in Go. */
export function compileFormat(format: string): (operands: readonly Operand[]) => string {
  const parts = new FormatReader(format).readAll();
  const reportsExtra = !parts.some((part) => typeof part !== 'string' && hasJump(part));
  return (operands) => {
    const cursor = new OperandCursor(operands);
    let text = '';
    for (const part of parts) text += typeof part === 'string' ? part : cursor.print(part);
    return reportsExtra ? text + cursor.describeUnused() : text;
  };
}

function hasJump({ jump, widthOperand, precisionOperand }: Directive): boolean {
  return (jump ?? widthOperand?.jump ?? precisionOperand?.jump) !== undefined;
}

class FormatReader {
  private rest: string;

  constructor(format: string) {
    this.rest = format;
  }

  readAll(): (string | Directive)[] {
    const parts: (string | Directive)[] = [];
    while (this.rest !== '') parts.push(this.take(/^%/) ? this.readDirective() : this.take(/^[^%]+/));
    return parts;
  }

  private take(pattern: RegExp): string {
    const taken = pattern.exec(this.rest)?.[0] ?? '';
    this.rest = this.rest.slice(taken.length);
    return taken;
  }

  private readJump(): Jump {
    const taken = this.take(/^\[(?:[^\]]+\]|\](?=.))?/s);
    if (taken === '') return undefined;
    return /^\[\d{1,7}\]$/.test(taken) ? Number(taken.slice(1, -1)) - 1 : NaN;
  }

  private readNumber(): number | undefined {
    const digits = this.take(/^\d+/);
    // Go gives up on the whole format here.
    if (Number(digits.slice(0, -1)) > MAX_WIDTH) this.rest = '';
    return digits === '' ? undefined : Number(digits);
  }

  private readDirective(): Directive {
    const flags = this.take(/^[-+# 0]*/);
    const verb = { ...PLAIN_VERB };
    const directive: Directive = { verb, jump: this.readJump() };
    const takeStar = (): { jump: Jump } | undefined => {
      if (!this.take(/^\*/)) return undefined;
      const star = { jump: directive.jump };
      directive.jump = undefined;
      return star;
    };

    directive.widthOperand = takeStar();
    if (!directive.widthOperand) verb.width = this.readNumber() ?? 0;
    let misplacedJump = directive.jump !== undefined && verb.width > 0;
    if (this.take(/^\.(?=.)/s)) {
      misplacedJump ||= directive.jump !== undefined;
      directive.jump = this.readJump();
      directive.precisionOperand = takeStar();
      if (!directive.precisionOperand) verb.precision = this.readNumber() ?? 0;
    }
    // Go looks for an index again after a malformed one.
    const lateJump = Number.isInteger(directive.jump) ? undefined : this.readJump();
    directive.jump ??= lateJump;
    if (misplacedJump) directive.jump = NaN;

    verb.letter = this.take(/^./su);
    verb.goSyntax = flags.includes('#') && verb.letter === 'v';
    verb.sharp = flags.includes('#') && verb.letter !== 'v';
    verb.plus = flags.includes('+') && verb.letter !== 'v';
    verb.minus = flags.includes('-');
    verb.space = flags.includes(' ');
    verb.zero = flags.includes('0');
    return directive;
  }
}

class OperandCursor {
  private readonly operands: readonly Operand[];
  private next = 0;
  private badJump = false;

  constructor(operands: readonly Operand[]) {
    this.operands = operands;
  }

  print({ verb, widthOperand, precisionOperand, jump }: Directive): string {
    this.badJump = false;
    let complaints = '';
    if (widthOperand) {
      const width = this.takeSize(widthOperand.jump);
      if (width === undefined) complaints += '%!(BADWIDTH)';
      else verb = { ...verb, width: Math.abs(width), minus: verb.minus || width < 0 };
    }
    if (precisionOperand) {
      const precision = this.takeSize(precisionOperand.jump);
      if (precision === undefined || precision < 0) complaints += '%!(BADPREC)';
      else verb = { ...verb, precision };
    }
    this.jumpTo(jump);
    return complaints + this.printNext(verb);
  }

  describeUnused(): string {
    if (this.next >= this.operands.length) return '';
    const unused = this.operands
      .slice(this.next)
      .map((operand) =>
        operand === null ? '<nil>' : `${goTypeOf(operand)}=${printOperand(operand, PLAIN_VERB)}`,
      );
    return `%!(EXTRA ${unused.join(', ')})`;
  }

  private printNext(verb: Verb): string {
    if (verb.letter === '') return '%!(NOVERB)';
    if (verb.letter === '%') return '%';
    if (this.badJump) return `%!${verb.letter}(BADINDEX)`;
    if (this.next >= this.operands.length) return `%!${verb.letter}(MISSING)`;
    return printOperand(this.operands[this.next++]!, verb);
  }

  private jumpTo(jump: Jump): void {
    if (jump === undefined) return;
    if (jump >= 0 && jump < this.operands.length) this.next = jump;
    else this.badJump = true;
  }

  private takeSize(jump: Jump): number | undefined {
    this.jumpTo(jump);
    if (this.next >= this.operands.length) return undefined;
    const operand = this.operands[this.next++];
    return isInt(operand) && Math.abs(Number(operand)) <= MAX_WIDTH ? Number(operand) : undefined;
  }
}
