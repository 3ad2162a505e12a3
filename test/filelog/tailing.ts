import {
  appendFileSync,
  copyFileSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { CollectingSink, load } from './harness.ts';
import { makeFolder } from './reference/collector-run.ts';

export const until = <Result>(check: () => Result) => vi.waitFor(check, { timeout: 40_000, interval: 10 });
export const numbered = (from: number, to: number) =>
  Array.from({ length: to - from }, (_, index) => `line ${from + index}`);
export const asLines = (texts: string[]) => texts.map((text) => `${text}\n`).join('');

/** A folder of logs, and receivers on it. They poll only when `poll` is called, unless given a `poll_interval`. */
export function logFolder() {
  const folder = makeFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const at = (name: string) => path.join(folder, name);
  const offsetsPath = at('storage/filelog.offsets.json');

  function start(
    settings: object = {},
    { sink = new CollectingSink(), handover = undefined as unknown, createDirectory = true } = {},
  ) {
    const defaults = {
      include: [at('*.log')],
      start_at: 'beginning',
      poll_interval: '1h',
      force_flush_period: '1h',
    };
    const { result: plan, errors } = load(
      { ...defaults, ...settings },
      { storage: at('storage'), createDirectory },
    );
    expect(errors).toEqual([]);
    const receiver = plan.start(sink, handover);
    let isReplaced = false;
    onTestFinished(async () => {
      Object.assign(sink, { capacity: Infinity, checkpoint: async () => true });
      if (!isReplaced) await receiver.stop(false);
    });
    return {
      sink,
      receiver,
      /** Gives all bodies so far. */
      poll: () => receiver.flush().then(() => sink.bodies),
      async reload(changed: object) {
        isReplaced = true;
        return start(changed, { sink, handover: await receiver.stop(true) });
      },
    };
  }

  return {
    at,
    start,
    offsetsPath,
    offsets: () => JSON.parse(readFileSync(offsetsPath, 'utf8')).files.map(({ offset }) => offset),
    write(name: string, content: string | Uint8Array) {
      mkdirSync(path.dirname(at(name)), { recursive: true });
      writeFileSync(at(name), content);
    },
    append: (name: string, content: string | Uint8Array) => appendFileSync(at(name), content),
    rename: (from: string, to: string) => renameSync(at(from), at(to)),
    remove: (name: string) => rmSync(at(name)),
    copy: (from: string, to: string) => copyFileSync(at(from), at(to)),
    truncate: (name: string) => truncateSync(at(name)),
  };
}
