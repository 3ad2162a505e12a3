import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { Environment } from '../../config/pipeline-file/variables.ts';
import type { Entry, Source } from '../entries/entry.ts';

export type Process = (entry: Entry) => void;

/** An operator that keeps entries for a while. */
export interface Holder {
  /** Hands on what had waited for long enough by this `performance.now()`. */
  expire(asOf: number): void;
  flush(): void;
  sources(): Iterable<Source>;
}

/** What the chain gives to an operator when a receiver starts. */
export interface Wiring {
  /** The operator's `output`. */
  readonly next: Process;
  /** Counts an entry as dropped by this operator. */
  drop(): void;
  warn(entry: Entry, error: unknown): void;
  hold(holder: Holder): void;
  connect(outputs: readonly Setting[]): Process;
}

export interface ReadContext {
  readonly env: Environment;
  /** Reads a setting that names other operators, for `Wiring.connect`. */
  outputs(setting: Setting): readonly Setting[];
}

/**
 * Changes the entry, which then goes to `next`, unless the result is `false`: the operator has then dealt with
 * it. What it throws is handled as `on_error` says.
 */
export type Action = (entry: Entry) => false | void;

export type OperatorDefinition = (settings: Setting, context: ReadContext) => (wiring: Wiring) => Action;

/** For an operator that only changes entries. */
export function simple(read: (settings: Setting, context: ReadContext) => Process): OperatorDefinition {
  return (settings, context) => {
    const action = read(settings, context);
    return () => (entry) => void action(entry);
  };
}
