import { makeDouble, makeInt } from '../../model/value.ts';
import type { Scalar } from './tree.ts';

const INTEGER = /^([+-]?)(0x[\da-f]+|0o[0-7]+|0b[01]+|0[0-7]*|[1-9]\d*)$/i;
const FLOAT = /^[+-]?(\.\d+|\d+(\.\d*)?)(e[+-]?\d+)?$/i;

/** Types an unquoted scalar as the Collector's YAML reader does: `100_000` is a number, `yes` a string. */
export function resolvePlainScalar(text: string): Scalar {
  if (/^(|~|null|Null|NULL)$/.test(text)) return null;
  if (/^(true|True|TRUE)$/.test(text)) return true;
  if (/^(false|False|FALSE)$/.test(text)) return false;
  if (/^[+-]?\.(inf|Inf|INF)$/.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (/^\.(nan|NaN|NAN)$/.test(text)) return NaN;
  if (!/^[+\-.\d]/.test(text)) return text;

  const digits = text.replaceAll('_', '');
  const [, sign, magnitude] = INTEGER.exec(digits) ?? [];
  if (magnitude !== undefined) {
    const integer = BigInt(magnitude.replace(/^0(?=\d)/, '0o')) * (sign === '-' ? -1n : 1n);
    return BigInt.asIntN(64, integer) === integer ? makeInt(integer) : Number(integer);
  }
  return FLOAT.test(digits) && Number.isFinite(Number(digits)) ? makeDouble(Number(digits)) : text;
}
