import { isInt, toNumber, WholeDouble, type Double, type Int } from '../../../model/value.ts';
import { decodeUtf8 } from '../../runtime/utf8.ts';
import { pad, printDouble, printHex, printInt, printString, type Verb } from './verbs.ts';

/** A value of any Go type but the basic ones. */
export interface TypedOperand {
  type: string;
  /** What its `String` method gives. */
  text?: string;
  /** What its `GoString` method gives. */
  source?: string;
  content: Int | string | Uint8Array | Operand[];
}

export type Operand = null | string | boolean | Int | Double | Uint8Array | TypedOperand;

export const PLAIN_VERB: Verb = {
  letter: 'v',
  plus: false,
  minus: false,
  sharp: false,
  space: false,
  zero: false,
  goSyntax: false,
  width: 0,
  precision: undefined,
};

function isTyped(operand: Operand): operand is TypedOperand {
  return typeof operand === 'object' && operand !== null && 'type' in operand;
}

export function goTypeOf(operand: Operand): string {
  if (operand === null) return '<nil>';
  if (typeof operand === 'string') return 'string';
  if (typeof operand === 'boolean') return 'bool';
  if (operand instanceof Uint8Array) return '[]uint8';
  if (isTyped(operand)) return operand.type;
  return isInt(operand) ? 'int64' : 'float64';
}

export function printOperand(operand: Operand, verb: Verb): string {
  const { letter } = verb;
  if (operand === null) return letter === 'v' || letter === 'T' ? pad('<nil>', verb) : `%!${letter}(<nil>)`;
  if (letter === 'T') return printString(goTypeOf(operand), { ...verb, letter: 's' })!;
  if (letter === 'p' || letter === 'w') return complain(operand, verb);
  if (operand instanceof Uint8Array) return printBytes(operand, '[]byte', verb);
  return printValue(operand, verb);
}

/** Go reports a verb that does not fit in the output, with the value as it is beneath its methods. */
function complain(operand: Operand, verb: Verb, type: string = goTypeOf(operand)): string {
  const bare = isTyped(operand) ? { type, content: operand.content } : operand;
  return `%!${verb.letter}(${type}=${printValue(bare, { ...verb, letter: 'v' })})`;
}

function printValue(operand: Operand, verb: Verb): string {
  if (typeof operand === 'string') return printString(operand, verb) ?? complain(operand, verb);
  if (isInt(operand)) return printInt(operand, verb) ?? complain(operand, verb);
  if (typeof operand === 'number' || operand instanceof WholeDouble) {
    return printDouble(toNumber(operand), verb) ?? complain(operand, verb);
  }
  if (typeof operand === 'boolean') {
    return verb.letter === 't' || verb.letter === 'v' ? pad(String(operand), verb) : complain(operand, verb);
  }
  if (operand === null) return verb.goSyntax ? 'interface {}(nil)' : '<nil>';
  return operand instanceof Uint8Array ? printBytes(operand, '[]uint8', verb) : printTyped(operand, verb);
}

function printTyped(operand: TypedOperand, verb: Verb): string {
  const { type, text, source, content } = operand;
  if (verb.goSyntax && source !== undefined) return printString(source, { ...verb, goSyntax: false })!;
  if (!verb.goSyntax && text !== undefined && 'vsxXq'.includes(verb.letter)) return printString(text, verb)!;
  if (content instanceof Uint8Array) return printBytes(content, type, verb);
  if (Array.isArray(content))
    return printList(
      content.map((item) => printValue(item, verb)),
      type,
      verb,
    );
  const intVerb = type === 'uint64' && verb.goSyntax ? { ...verb, letter: 'x', sharp: true } : verb;
  const printed = typeof content === 'string' ? printString(content, verb) : printInt(content, intVerb);
  return printed ?? complain(operand, verb);
}

function printList(items: string[], type: string, verb: Verb): string {
  return verb.goSyntax ? `${type}{${items.join(', ')}}` : `[${items.join(' ')}]`;
}

function printBytes(bytes: Uint8Array, type: string, verb: Verb): string {
  if (verb.letter === 'x' || verb.letter === 'X') return printHex(bytes, verb);
  if (verb.letter === 's' || verb.letter === 'q') return printString(decodeUtf8(bytes), verb)!;
  const each = verb.goSyntax ? { ...verb, letter: 'x', sharp: true } : verb;
  const items = Array.from(bytes, (byte) => printInt(byte, each) ?? complain(byte, verb, 'uint8'));
  return printList(items, type, verb);
}
