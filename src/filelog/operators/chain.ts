import type { Setting } from '../../config/pipeline-file/setting.ts';
import type { Environment } from '../../config/pipeline-file/variables.ts';
import { messageOf } from '../../diagnostics/printable.ts';
import { cloneEntry, placeOf, type Source } from '../entries/entry.ts';
import { type Operator, readGraph } from './graph.ts';
import type { Holder, Process, Wiring } from './operator.ts';

export interface Surroundings {
  readonly emit: Process;
  drop(operator: string): void;
  warn(key: string, message: string): void;
}

/** The running operators of one receiver. */
export interface Chain {
  readonly process: Process;
  expire(asOf: number): void;
  flush(): void;
  heldSources(): Source[];
}

export type ChainPlan = (surroundings: Surroundings) => Chain;

function fanOut(targets: Process[]): Process {
  const last = targets.at(-1)!;
  const others = targets.slice(0, -1);
  if (others.length === 0) return last;
  return (entry) => {
    for (const target of others) target(cloneEntry(entry));
    last(entry);
  };
}

/** Adds `if` and `on_error`. */
function run({ build, condition, dropsOnError, isQuiet }: Operator, wiring: Wiring): Process {
  const action = build!(wiring);
  const { next } = wiring;
  return (entry) => {
    try {
      if ((condition === undefined || condition(entry)) && action(entry) === false) return;
    } catch (error) {
      if (!isQuiet) wiring.warn(entry, error);
      if (dropsOnError) return wiring.drop();
    }
    next(entry);
  };
}

export function readOperators(list: Setting, env: Environment): ChainPlan {
  const { listed, sorted } = readGraph(list, env);
  return ({ emit, drop, warn }) => {
    const built = new Map<string | undefined, Process>();
    /** Upstream first, so that one pass empties them all. */
    const holders: Holder[] = [];
    const connect = (outputs: readonly Setting[]): Process =>
      fanOut(outputs.map((output) => built.get(output.string())!));
    for (const operator of sorted) {
      const { id, output } = operator;
      const following = built.get(listed[listed.indexOf(operator) + 1]?.id) ?? emit;
      const wiring: Wiring = {
        next: output.length > 0 ? connect(output) : following,
        connect,
        drop: () => drop(id),
        warn: (entry, error) =>
          warn(`operator ${id}`, `the operator ${id} failed on ${placeOf(entry)}: ${messageOf(error)}`),
        hold: (holder) => holders.unshift(holder),
      };
      built.set(id, run(operator, wiring));
    }
    return {
      process: built.get(listed[0]?.id) ?? emit,
      expire: (asOf) => holders.forEach((holder) => holder.expire(asOf)),
      flush: () => holders.forEach((holder) => holder.flush()),
      heldSources: () => holders.flatMap((holder) => [...holder.sources()]),
    };
  };
}
