import type { Account } from '../../diagnostics/ledger.ts';
import { backgroundTimer } from '../background.ts';
import type { Endpoint } from '../report/endpoint.ts';
import type { ExportLog } from '../report/export-log.ts';
import type { Claim, Spool } from '../spool/spool.lazy.ts';
import {
  isFailure,
  isFaultOfData,
  release,
  type Connection,
  type Failure,
  type Outcome,
} from '../transport/connection.ts';
import type { BackOff } from './back-off.ts';
import type { Progress } from './progress.ts';

const MAX_IN_FLIGHT = 4;
const SPOOL_SCAN_INTERVAL = 10_000;
/** Waiting a moment may mend these. Any other failure ends the last flush at once. */
const TRANSIENT = new Set(['throttled', 'unavailable', 'reset', 'timeout']);

export interface Batch {
  readonly number: number;
  readonly body: Uint8Array<ArrayBuffer>;
  readonly items: number;
  firstAttempt?: number;
}

export interface DispatcherParts {
  endpoint: Endpoint;
  connection: Connection;
  account: Account;
  log: ExportLog;
  backOff: BackOff;
  progress: Progress;
  spool: Spool | undefined;
}

/** Takes each finished request to its end: delivered, spooled or counted as lost. */
export class Dispatcher {
  /** Of the batches in memory, waiting or in flight. */
  bytes = 0;
  items = 0;
  readonly #parts: DispatcherParts;
  readonly #inFlight = new Set<Batch>();
  #waiting: Batch[] = [];
  #replaying: Claim | undefined;
  #timer: NodeJS.Timeout | undefined;
  #deadline: number | undefined;
  #hopeless = false;
  #pumping = false;
  #closed = false;

  constructor(parts: DispatcherParts) {
    this.#parts = parts;
    if (parts.spool) this.#timer = backgroundTimer(() => this.pump(), 0);
  }

  /** When to call `pump` next, or `undefined` if there is nothing to wait for. */
  get nextStep(): number | undefined {
    if (this.#inFlight.size > 0 || this.#replaying) return Infinity;
    return this.#waiting.length > 0 && !this.#hopeless ? this.#parts.backOff.resumeAt : undefined;
  }

  add(batch: Batch): void {
    this.bytes += batch.body.length;
    this.items += batch.items;
    this.#waiting.push(batch);
    this.pump();
  }

  /** Starts whatever may start now. While the destination is failing, that is one request at a time. */
  pump(): void {
    if (this.#pumping || this.#closed) return;
    const { backOff, progress, spool } = this.#parts;
    const mayStart = (): boolean =>
      !backOff.paused &&
      !this.#hopeless &&
      this.#inFlight.size + (this.#replaying ? 1 : 0) < (backOff.failing ? 1 : MAX_IN_FLIGHT);
    this.#pumping = true;
    while (this.#waiting.length > 0 && mayStart()) this.#send(this.#waiting.shift()!);
    if (spool && !this.#replaying && mayStart()) this.#replay(spool.claim());
    if (backOff.failing && this.#deadline === undefined) this.spill();
    this.#pumping = false;

    clearTimeout(this.#timer);
    const stalled = this.#hopeless || (backOff.paused && this.#deadline === undefined);
    if (stalled && this.#inFlight.size === 0) progress.endFlushes();
    if (backOff.paused || (this.#waiting.length > 0 && this.#inFlight.size === 0 && !this.#replaying)) {
      if (!this.#hopeless)
        this.#timer = backgroundTimer(() => this.pump(), backOff.resumeAt - performance.now());
    } else if (spool) {
      this.#timer = backgroundTimer(() => this.pump(), SPOOL_SCAN_INTERVAL);
    }
  }

  /** Moves the waiting batches to the spool, as far as it takes them. */
  spill(): void {
    while (this.#waiting.length > 0 && this.#spool(this.#waiting[0]!)) this.#waiting.shift();
  }

  hurry(deadline: number): void {
    this.#deadline = deadline;
    this.#hopeless = this.#parts.backOff.resumeAt > deadline;
  }

  giveUp(cause: 'exit' | 'shutdown'): void {
    const left = [...this.#inFlight, ...this.#waiting];
    this.#inFlight.clear();
    this.#waiting = [];
    this.#replaying?.putBack();
    this.#replaying = undefined;
    const lost = left.filter((batch) => !this.#spool(batch));
    for (const batch of lost) this.#lose(batch, cause);
    const count = lost.reduce((total, batch) => total + batch.items, 0);
    if (count > 0) this.#parts.log.abandoned(this.#parts.endpoint, count);
    this.#deadline = undefined;
    this.#hopeless = false;
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
    this.#parts.connection.close();
  }

  #send(batch: Batch): void {
    batch.firstAttempt ??= performance.now();
    this.#inFlight.add(batch);
    this.#parts.connection.send(batch.body, (outcome) => {
      // It is not there if it has been given up on, and so counted.
      if (!this.#inFlight.delete(batch)) return;
      if (isFailure(outcome) && outcome.retryable) {
        this.#retry(batch, outcome);
      } else {
        this.#conclude(batch.items, outcome);
        this.#forget(batch, !isFailure(outcome) || isFaultOfData(outcome));
      }
      this.pump();
    });
  }

  #retry(batch: Batch, failure: Failure): void {
    const { backOff, log, endpoint } = this.#parts;
    this.#pause(failure);
    const allowed = backOff.allowsRetry(batch.firstAttempt!);
    if ((this.#deadline === undefined || !allowed) && this.#spool(batch))
      return log.failed(endpoint, failure, 'spooled');
    log.failed(endpoint, failure, allowed ? 'retried' : 'lost');
    if (allowed) {
      const later = this.#waiting.findIndex((other) => other.number > batch.number);
      this.#waiting.splice(later < 0 ? this.#waiting.length : later, 0, batch);
    } else {
      log.lost(endpoint, batch.items, 'retries', 'its retries are used up');
      this.#lose(batch, failure.cause);
    }
  }

  /** A spooled batch stays on disk, and out of the counters, until it is accepted or refused as bad data. */
  #replay(claim: Claim | undefined): void {
    if (!claim) return;
    this.#replaying = claim;
    this.#parts.connection.send(claim.body, (outcome) => {
      if (this.#replaying !== claim) return;
      this.#replaying = undefined;
      if (isFailure(outcome) && !isFaultOfData(outcome)) {
        claim.putBack(!outcome.retryable);
        if (outcome.retryable) this.#pause(outcome);
        this.#parts.log.failed(this.#parts.endpoint, outcome, 'spooled');
      } else {
        claim.remove();
        this.#parts.account.copied += claim.items;
        this.#conclude(claim.items, outcome);
      }
      this.pump();
    });
  }

  #pause(failure: Failure): void {
    const { backOff } = this.#parts;
    backOff.fail(failure, this.#deadline !== undefined);
    if (this.#deadline === undefined) return;
    this.#hopeless ||= !TRANSIENT.has(failure.cause) || backOff.resumeAt > this.#deadline;
  }

  #conclude(items: number, outcome: Outcome): void {
    const { account, backOff, log, endpoint } = this.#parts;
    backOff.succeed();
    if (isFailure(outcome)) {
      account.lose(outcome.cause, items);
      return log.failed(endpoint, outcome, 'lost');
    }
    const rejected = Math.min(outcome.rejected, items);
    account.delivered += items - rejected;
    account.lose('rejected', rejected);
    log.accepted(endpoint, outcome);
  }

  #spool(batch: Batch): boolean {
    if (!this.#parts.spool?.write(batch.body, batch.items)) return false;
    this.#parts.account.spooled += batch.items;
    this.#forget(batch, true);
    return true;
  }

  #lose(batch: Batch, cause: string): void {
    this.#parts.account.lose(cause, batch.items);
    this.#forget(batch, false);
  }

  #forget(batch: Batch, intact: boolean): void {
    this.bytes -= batch.body.length;
    this.items -= batch.items;
    release(batch.body);
    this.#parts.progress.settle(batch.number, intact);
  }
}
