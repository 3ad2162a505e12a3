import type { Marks } from './sampler.ts';
import { formatThreshold, isRandomness, parseThreshold } from './threshold.ts';

const MAX_LENGTH = 1024;
/** The Collector's limit, one below the specification's. */
const MAX_MEMBERS = 31;
const KEY = /^(?:[a-z][a-z\d_*/-]{0,255}|[a-z\d][a-z\d_*/-]{0,240}@[a-z][a-z\d_*/-]{0,13})$/;
const VALUE = /^[ -+\--<>-~]{1,256}$/;
const OTEL_FIELD = /^[a-z][a-z\d]*:[\w.-]*$/;

/** A W3C `tracestate`. If it is not valid, it holds what could be read of it. */
export interface TraceState extends Marks {
  /** Other vendors' entries, as `key=value`. */
  members: string[];
  /** The fields of the `ot` entry other than `th` and `rv`, as `key:value`. */
  otelFields: string[];
}

export function parseTraceState(text: string): TraceState {
  const state: TraceState = { isValid: true, members: [], otelFields: [] };
  if (text === '') return state;
  const members = text.length > MAX_LENGTH ? undefined : splitMembers(text);
  if (members === undefined) return { ...state, isValid: false };
  state.isValid = members.length <= MAX_MEMBERS;
  for (const member of members.slice(0, MAX_MEMBERS)) {
    if (!member.startsWith('ot=')) state.members.push(member);
    else if (!readOtelMember(state, member)) state.isValid = false;
  }
  return state;
}

export function formatTraceState({ randomness, threshold, otelFields, members }: TraceState): string {
  const fields = [
    ...(randomness ? [`rv:${randomness}`] : []),
    ...(threshold ? [`th:${formatThreshold(threshold)}`] : []),
    ...otelFields,
  ];
  return [...(fields.length > 0 ? [`ot=${fields.join(';')}`] : []), ...members].join(',');
}

/** The `key=value` entries, or `undefined` if one is malformed. */
export function splitMembers(text: string): string[] | undefined {
  const members = text
    .split(',')
    .map((member) => member.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, ''))
    .filter(Boolean);
  return members.every(isMember) ? members : undefined;
}

function isMember(member: string): boolean {
  const equals = member.indexOf('=');
  return equals > 0 && KEY.test(member.slice(0, equals)) && VALUE.test(member.slice(equals + 1));
}

function readOtelMember(state: TraceState, member: string): boolean {
  Object.assign(state, { threshold: undefined, randomness: undefined, otelFields: [] });
  const fields = member.slice('ot='.length).split(';');
  if (!fields.every((field) => OTEL_FIELD.test(field))) return false;
  let isValid = true;
  for (const field of fields) {
    const value = field.slice('th:'.length);
    if (field.startsWith('th:')) {
      state.threshold = parseThreshold(value);
      isValid &&= state.threshold !== undefined;
    } else if (field.startsWith('rv:')) {
      state.randomness = isRandomness(value) ? value : undefined;
      isValid &&= state.randomness !== undefined;
    } else state.otelFields.push(field);
  }
  return isValid;
}
