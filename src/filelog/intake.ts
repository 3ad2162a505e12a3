import type { LogSink } from '../config/pipeline-file/receiver.ts';
import { messageOf } from '../diagnostics/printable.ts';
import type { LogRecord } from '../model/log.ts';
import { nanosFromMillis } from '../model/time.ts';
import { cloneValue, type ValueMap } from '../model/value.ts';
import { type Entry, makeEntry, placeOf, writableResource } from './entries/entry.ts';
import { createRecordMaker } from './entries/record-maker.ts';
import { applyTemplates } from './expression/index.ts';
import type { TrackedFile } from './files/tracked-file.ts';
import type { Chain } from './operators/chain.ts';
import type { Plan } from './plan.ts';
import type { Listener } from './reading/file-reader.ts';

export type Warn = (key: string, message: string) => void;

/** Makes entries of what is read, runs the operators, and keeps the records until there is room for them. */
export class Intake {
  readonly chain: Chain;
  readonly #plan: Plan;
  readonly #sink: LogSink;
  readonly #warn: Warn;
  /** Undefined if it depends on the entry. */
  readonly #fixedResource: ValueMap | undefined;
  readonly #outbox: LogRecord[] = [];

  constructor(plan: Plan, sink: LogSink, warn: Warn) {
    this.#plan = plan;
    this.#sink = sink;
    this.#warn = warn;
    const isFixed = plan.resource.every(([, value]) => typeof value === 'string');
    this.#fixedResource = isFixed ? new Map(plan.resource as [string, string][]) : undefined;
    const toRecord = createRecordMaker(sink.resource);
    const account = sink.diagnostics.ledger.logs;
    this.chain = plan.operators({
      emit: (entry) => void this.#outbox.push(toRecord(entry)),
      warn,
      drop(operator) {
        account.created++;
        account.drop(`${plan.id}: ${operator}`, 1);
      },
    });
  }

  get isEmpty(): boolean {
    return this.#outbox.length === 0;
  }

  /** One at a time, so that even the smallest queue is never overrun. */
  deliverWhileRoom(): void {
    let count = 0;
    while (count < this.#outbox.length && this.#sink.hasRoom()) this.#sink.consume([this.#outbox[count++]!]);
    this.#outbox.splice(0, count);
  }

  deliverAll(): void {
    if (!this.isEmpty) this.#sink.consume(this.#outbox.splice(0));
  }

  listenerFor(file: TrackedFile): Listener {
    const plan = this.#plan;
    const header: ValueMap = new Map();
    let shared: ValueMap = new Map();
    let sharedPath: string | undefined;
    let now = 0n;
    let headerChain: Chain | undefined;
    const addHeader = ({ attributes }: Entry): void => {
      for (const [key, value] of attributes) for (const map of [header, shared]) map.set(key, value);
    };
    return {
      chunk(descriptor) {
        now = nanosFromMillis(Date.now());
        if (sharedPath === file.path) return;
        const subject = { name: file.path, asWritten: plan.discovery.asWritten(file.path), descriptor };
        shared = new Map([...plan.fileAttributes(subject), ...header]);
        sharedPath = file.path;
      },
      misread: (offset, problem) =>
        this.#warn(`misread ${file.path}`, `the line at byte ${offset} of ${file.path} ${problem}`),
      headerLine: (text) => {
        headerChain ??= plan.headerOperators({ emit: addHeader, warn: this.#warn, drop() {} });
        headerChain.process(makeEntry(text, new Map(), now, []));
        headerChain.flush();
      },
      entry: (body, offset, records) => {
        const entry = makeEntry(body, new Map(), now, [{ file, offset, records }]);
        this.#addStatic(entry);
        const { attributes } = entry;
        for (const [key, value] of shared) attributes.set(key, cloneValue(value));
        if (plan.includesRecordNumber) attributes.set('log.file.record_number', records + 1);
        if (plan.includesRecordOffset) attributes.set('log.file.record_offset', offset);
        this.chain.process(entry);
      },
    };
  }

  #addStatic(entry: Entry): void {
    if (this.#fixedResource) entry.resource = this.#fixedResource;
    try {
      applyTemplates(this.#plan.attributes, entry, entry.attributes);
      if (!this.#fixedResource) applyTemplates(this.#plan.resource, entry, writableResource(entry));
    } catch (error) {
      this.#warn(
        'EXPR',
        `an EXPR() in attributes or resource failed on ${placeOf(entry)}: ${messageOf(error)}`,
      );
    }
  }
}
