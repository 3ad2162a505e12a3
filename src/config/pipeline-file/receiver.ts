import type { Diagnostics } from '../../diagnostics/diagnostics.ts';
import type { LogRecord } from '../../model/log.ts';
import type { Resource } from '../../model/origin.ts';
import type { Setting } from './setting.ts';
import type { Environment } from './variables.ts';

/** A `file_storage` extension. */
export interface StorageSettings {
  readonly directory: string;
  readonly createDirectory: boolean;
  readonly directoryPermissions: number;
  readonly fsync: boolean;
}

export interface ReceiverContext {
  /** Such as `filelog/nginx`. */
  readonly id: string;
  readonly env: Environment;
  /** Where relative paths start, which stays the same if the app changes directory before a reload. */
  readonly directory?: string;
  /** The extension that a `storage` setting names. Reports the error itself if there is no such one. */
  storage(reference: Setting): StorageSettings | undefined;
}

/** What a running receiver feeds. It stays valid across reloads. */
export interface LogSink {
  readonly diagnostics: Diagnostics;
  /** This process's resource. */
  readonly resource: Resource;
  /** Takes ownership of the array and its records, counts them as created, and never throws. */
  consume(records: LogRecord[]): void;
  /** False while any destination that this receiver feeds is full. */
  hasRoom(): boolean;
  /** `Destination.checkpoint`, over every destination that this receiver has fed. */
  checkpoint(): Promise<boolean>;
}

export interface RunningReceiver<Handover = unknown> {
  /** Hands on what can be read now; the destinations are flushed afterwards. */
  flush(): Promise<void>;
  /** Synchronously hands on what is held, as the process may be about to exit. It may be called again. */
  drain(): void;
  /** Synchronous, after the last flush of the exporters at exit, when no promise will settle any more. */
  settle?(): void;
  /** Never rejects. If it is `replaced`, its successor of the same id is started with the result. */
  stop(replaced: boolean): Promise<Handover>;
}

/** A reload leaves a receiver running if its settings are the same. */
export interface ReceiverPlan<Handover = unknown> {
  start(sink: LogSink, handover: Handover | undefined): RunningReceiver<Handover>;
}

/** Reads and checks the settings, with no side effect: `org-otel check` stops here. */
export type ReceiverDefinition = (settings: Setting, context: ReceiverContext) => ReceiverPlan;
