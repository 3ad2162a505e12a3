import { createRequire } from 'node:module';
import type { Reporter } from '../../diagnostics/reporter.ts';
import type { Signal } from '../../model/signal.ts';
import { isFaultOfData, type Acceptance, type Failure } from '../transport/connection.ts';
import { countOf, withoutSecrets, type Endpoint } from './endpoint.ts';

const require = createRequire(import.meta.url);

const OUTLOOKS = {
  retried: 'Retrying.',
  spooled: 'Spooled to disk, to be sent later.',
  lost: 'The batch is lost.',
};
type Fate = keyof typeof OUTLOOKS;

interface LastWords {
  failures: Map<string, { line: string; fate: Fate }>;
  lost: Map<Signal, number>;
}

/** Tells of failures, losses and recoveries: once for a server, however many signals go there. */
export class ExportLog {
  readonly #reporter: Reporter;
  readonly #failing = new Map<string, Set<Endpoint>>();
  #lastWords: Map<string, LastWords> | undefined;

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  failed(endpoint: Endpoint, failure: Failure, fate: Fate): void {
    const { explain } = require('./explain.lazy.ts') as typeof import('./explain.lazy.ts');
    const { subject, line } = explain(failure, endpoint);
    const key = `export ${subject} ${failure.cause}`;
    if (!isFaultOfData(failure))
      this.#failing.set(subject, (this.#failing.get(subject) ?? new Set()).add(endpoint));
    if (this.#lastWords) {
      this.#lastWordsOn(endpoint).failures.set(key, { line, fate });
      return;
    }
    this.#reporter.warn(key, `${line} ${OUTLOOKS[fate]}`);
  }

  accepted(endpoint: Endpoint, { rejected, warning }: Acceptance): void {
    const { server, signal, name } = endpoint;
    for (const [subject, endpoints] of this.#failing) {
      if (!endpoints.delete(endpoint) || endpoints.size > 0) continue;
      this.#failing.delete(subject);
      // A failure that the last flush got over by itself was never told.
      const untold = this.#lastWords?.get(server)?.failures;
      if (untold?.size) untold.clear();
      else
        this.#reporter.warn(
          `export ${subject} recovered`,
          `Export ${subject.replace(/^(?!to )/, 'of ')} works again.`,
        );
    }
    if (rejected === 0 && warning === '') return;
    const verdict =
      rejected > 0 ? `rejected ${countOf(signal, rejected)} of a batch` : `accepted ${signal} with a warning`;
    const reason = withoutSecrets(warning, endpoint) || 'it gave no reason';
    this.#reporter.warn(`export ${signal} ${name} partial ${rejected > 0}`, `${name} ${verdict}: ${reason}`);
  }

  /** For a loss that no failure's line covers. */
  lost(endpoint: Endpoint, count: number, cause: string, reason: string): void {
    const { signal, name } = endpoint;
    this.#reporter.warn(
      `export ${signal} ${name} lost ${cause}`,
      `Lost ${countOf(signal, count)} for ${name}: ${reason}.`,
    );
  }

  note({ name }: Endpoint, event: string, reason: string): void {
    this.#reporter.warn(`export ${name} ${event}`, `Export to ${name} ${event}: ${reason}.`);
  }

  /** What is still undelivered when the process, or the SDK, ends. */
  abandoned(endpoint: Endpoint, count: number): void {
    if (!this.#lastWords) return this.lost(endpoint, count, 'shutdown', 'still undelivered at shutdown');
    const { lost } = this.#lastWordsOn(endpoint);
    lost.set(endpoint.signal, (lost.get(endpoint.signal) ?? 0) + count);
  }

  /** Gathers what the last flush has to say, so that a server's failure and its cost share a line. */
  summarise(lastFlush: () => void, canWait: () => boolean): void {
    const gathered = (this.#lastWords = new Map<string, LastWords>());
    try {
      lastFlush();
    } finally {
      this.#lastWords = undefined;
    }
    for (const [server, words] of gathered) this.#sayLastWords(server, words, canWait());
  }

  #sayLastWords(server: string, { failures, lost }: LastWords, canWait: boolean): void {
    let cause = canWait
      ? `Export to ${server} did not finish in time. Check it, or raise OTEL_NODE_EXIT_TIMEOUT.`
      : `Export to ${server} cannot be waited for without a thread. Under --permission, add --allow-worker.`;
    for (const [key, { line, fate }] of failures) {
      // What was to be retried has by now been counted as lost, or else spooled.
      if (fate !== 'lost' && lost.size > 0) cause = line;
      else this.#reporter.warn(key, `${line} ${OUTLOOKS[fate === 'lost' ? fate : 'spooled']}`);
    }
    const counts = Array.from(lost, ([signal, count]) => countOf(signal, count)).join(', ');
    if (counts) this.#reporter.warn(`export ${server} exit`, `${cause} Lost at exit: ${counts}.`);
  }

  #lastWordsOn({ server }: Endpoint): LastWords {
    let words = this.#lastWords!.get(server);
    if (!words) this.#lastWords!.set(server, (words = { failures: new Map(), lost: new Map() }));
    return words;
  }
}
