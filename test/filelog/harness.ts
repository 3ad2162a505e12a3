import type { LogSink, StorageSettings } from '../../src/config/pipeline-file/receiver.ts';
import { createDiagnostics } from '../../src/diagnostics/diagnostics.ts';
import { configure } from '../../src/filelog/index.lazy.ts';
import type { LogRecord } from '../../src/model/log.ts';
import { makeResource } from '../../src/model/origin.ts';
import { readSettings } from '../support/settings.ts';

/** `storage` is the directory that a `storage` setting leads to. */
export function load(settings: string | object, { env = {}, storage = '', createDirectory = true } = {}) {
  const extension: StorageSettings = {
    directory: storage,
    createDirectory,
    directoryPermissions: 0o750,
    fsync: false,
  };
  return readSettings(settings, (block) =>
    configure(block, { id: 'filelog', env, storage: () => extension }),
  );
}

/** Stands where the pipeline does: a test decides how much room there is, and what a checkpoint says. */
export class CollectingSink implements LogSink {
  readonly warnings: string[] = [];
  readonly diagnostics = createDiagnostics({ write: (text) => this.warnings.push(text) });
  readonly resource = makeResource();
  readonly records: LogRecord[] = [];
  capacity = Infinity;
  checkpoint = () => Promise.resolve(true);

  get bodies() {
    return this.records.map(({ body }) => body);
  }

  consume(records: LogRecord[]) {
    this.diagnostics.ledger.logs.created += records.length;
    for (const record of records) this.records.push(record);
  }

  hasRoom() {
    return this.records.length < this.capacity;
  }
}
