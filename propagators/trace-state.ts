import type { TraceState } from '@opentelemetry/api';
import { trimBlanks } from './shared.ts';

const KEY = /^[a-z0-9][a-z0-9_\-*/@]{0,255}$/;
const VALUE = /^[\x20-\x2b\x2d-\x3c\x3e-\x7e]{0,255}[\x21-\x2b\x2d-\x3c\x3e-\x7e]$/;
const MAX_MEMBERS = 32;
/** What the standard asks every participant to pass on, and the size of the members that go first beyond it. */
const MAX_LENGTH = 512;
const LARGE_MEMBER = 128;
/** Room for the most and longest members that the grammar allows, with white space. */
const MAX_INPUT_LENGTH = 20_000;

type Member = readonly [key: string, value: string];

/** A `tracestate` by the grammar of Trace Context level 2, whose keys the API's own class refuses in part. */
export class W3CTraceState implements TraceState {
  readonly #members: readonly Member[];
  #text: string | undefined;

  constructor(members: readonly Member[] = []) {
    this.#members = members;
  }

  get(key: string): string | undefined {
    return this.#members.find(([name]) => name === key)?.[1];
  }

  set(key: string, value: string): TraceState {
    if (!isValidMember(key, value)) return this;
    return new W3CTraceState([[key, value] as const, ...this.#without(key)].slice(0, MAX_MEMBERS));
  }

  unset(key: string): TraceState {
    return new W3CTraceState(this.#without(key));
  }

  serialize(): string {
    return (this.#text ??= joinWithinLimit(this.#members.map(([key, value]) => `${key}=${value}`)));
  }

  #without(key: string): Member[] {
    return this.#members.filter(([name]) => name !== key);
  }
}

/** One bad member, or one too many, voids the header. Of a repeated key, the first is the newest. */
export function parseTraceState(header: string): W3CTraceState | undefined {
  if (header.length > MAX_INPUT_LENGTH) return undefined;
  const members: Member[] = [];
  let count = 0;
  for (const part of header.split(',')) {
    const member = trimBlanks(part);
    if (member === '') continue;
    const equals = member.indexOf('=');
    const [key, value] = [member.slice(0, equals), member.slice(equals + 1)];
    if (equals < 0 || ++count > MAX_MEMBERS || !isValidMember(key, value)) return undefined;
    if (!members.some(([name]) => name === key)) members.push([key, value]);
  }
  return members.length > 0 ? new W3CTraceState(members) : undefined;
}

function isValidMember(key: unknown, value: unknown): boolean {
  return typeof key === 'string' && typeof value === 'string' && KEY.test(key) && VALUE.test(value);
}

function joinWithinLimit(members: string[]): string {
  let text = members.join(',');
  while (text.length > MAX_LENGTH) {
    // With no large member left, the index is -1: the last one.
    members.splice(
      members.findLastIndex((member) => member.length > LARGE_MEMBER),
      1,
    );
    text = members.join(',');
  }
  return text;
}
