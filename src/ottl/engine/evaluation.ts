import type { Origin } from '../../model/origin.ts';
import { OttlRuntimeError } from '../runtime/errors.ts';
import type { Frame } from '../runtime/frame.ts';
import type { CompileOptions } from './load.ts';

export type Report = (rule: string, error: unknown) => void;

/** What to do when a rule fails on a record. */
export function reporterFor({ errorMode = 'propagate', onError }: CompileOptions): Report {
  if (errorMode === 'silent') return () => {};
  if (errorMode === 'ignore') return (rule, error) => onError?.(new OttlRuntimeError(rule, error));
  if (errorMode !== 'propagate') throw new TypeError('OTTL: the error mode is propagate, ignore or silent');
  return (rule, error) => {
    throw new OttlRuntimeError(rule, error);
  };
}

export function createFrame(record: Origin): Frame {
  return {
    record,
    event: undefined,
    point: undefined,
    exemplar: undefined,
    metrics: undefined,
    cache: undefined,
    locals: undefined,
    ownResource: undefined,
    ownScope: undefined,
  };
}
