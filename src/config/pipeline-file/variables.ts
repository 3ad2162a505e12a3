import { resolve } from 'node:path';
import { messageOf } from '../../diagnostics/printable.ts';
import { readTextFile } from './text-file.ts';

export const MAX_FILE_BYTES = 2 ** 20;
const MAX_EXPANSIONS = 1000;
const VARIABLE_NAME = /^[A-Za-z_]\w*$/;

export type Environment = Readonly<Record<string, string | undefined>>;

export interface Expansion {
  readonly text: string;
  /** The value was one `${…}` and nothing else, so its text is read as YAML. */
  readonly isWhole: boolean;
  readonly unsetVariables: readonly string[];
}

/** Expands `${env:X}`, `${env:X:-default}`, `${X}`, `${file:path}` and `$$`. Throws if it cannot. */
export function expandVariables(input: string, env: Environment, directory: string): Expansion {
  const unsetVariables: string[] = [];
  let text = input;
  let isWhole = false;
  for (let round = 0; round < MAX_EXPANSIONS && text.length <= MAX_FILE_BYTES; round++) {
    const reference = findReference(text);
    if (reference === undefined) return { text: text.replaceAll('$$', '$'), isWhole, unsetVariables };
    const [start, end] = reference;
    isWhole ||= start === 0 && end === text.length;
    text =
      text.slice(0, start) +
      lookUp(text.slice(start + 2, end - 1), env, directory, unsetVariables) +
      text.slice(end);
  }
  throw new Error('its variables expand without end, or past the size limit of the file.');
}

/** The first innermost `${…}` whose dollar sign is not escaped by another. */
function findReference(text: string): [start: number, end: number] | undefined {
  let start = -1;
  for (const { 0: token, index } of text.matchAll(/\$\$|\$\{|\}/g)) {
    if (token === '${') start = index;
    else if (token === '}' && start >= 0) return [start, index + 1];
  }
  return undefined;
}

function lookUp(reference: string, env: Environment, directory: string, unsetVariables: string[]): string {
  const colon = reference.indexOf(':');
  const [scheme, rest] = [colon < 0 ? 'env' : reference.slice(0, colon), reference.slice(colon + 1)];
  if (scheme === 'file') return readIncluded(resolve(directory, rest));
  if (scheme !== 'env') {
    const advice = rest.startsWith('-') ? `Write \${env:${reference}}.` : 'Only env and file are supported.';
    throw new Error(`cannot expand \${${scheme}:…}. ${advice}`);
  }
  const separator = rest.indexOf(':-');
  const name = separator < 0 ? rest : rest.slice(0, separator);
  if (!VARIABLE_NAME.test(name)) {
    throw new Error(
      `"${name}" is not a variable name. For a literal dollar sign write $$, as in $\${${name}}.`,
    );
  }
  const value = Object.hasOwn(env, name) ? env[name] : undefined;
  if (value !== undefined) return value;
  if (separator >= 0) return rest.slice(separator + 2);
  unsetVariables.push(name);
  return '';
}

function readIncluded(path: string): string {
  try {
    return readTextFile(path, MAX_FILE_BYTES);
  } catch (error) {
    throw new Error(`cannot read ${path}: ${messageOf(error)}.`, { cause: error });
  }
}
