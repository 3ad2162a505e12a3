import type { SignalRecords } from '../../model/otlp-json/index.ts';
import { logEntry, spanEntry } from './entries.ts';
import { describeTerminal, type Terminal } from './terminal.ts';
import { TraceAssembler } from './trace-assembler.ts';
import { renderLog, renderTrace } from './waterfall.ts';

const TICK_MS = 100;
const MAX_UNWRITTEN_BYTES = 8 * 2 ** 20;

/** Turns what the receiver gets into text on a stream. */
export class Display {
  spanCount = 0;
  /** Traces and logs left out because the reader of the stream did not keep up. */
  skipped = 0;
  readonly #stream: NodeJS.WriteStream;
  readonly #env: NodeJS.ProcessEnv;
  readonly #allAttributes: boolean;
  readonly #assembler = new TraceAssembler((trace) =>
    this.#print((terminal) => renderTrace(trace, terminal)),
  );
  readonly #timer = setInterval(() => this.#assembler.release(performance.now()), TICK_MS).unref();

  constructor(stream: NodeJS.WriteStream, env: NodeJS.ProcessEnv, allAttributes: boolean) {
    this.#stream = stream;
    this.#env = env;
    this.#allAttributes = allAttributes;
  }

  consume({ signal, records }: SignalRecords): void {
    const now = performance.now();
    if (signal === 'traces') {
      this.spanCount += records.length;
      for (const span of records) this.#assembler.addSpan(spanEntry(span, this.#allAttributes), now);
    } else if (signal === 'logs') {
      for (const log of records.map(logEntry)) {
        if (log.traceId) this.#assembler.addLog(log, now);
        else this.#print((terminal) => renderLog(log, terminal));
      }
    }
  }

  /** Prints all that is still held, and settles once it is written. */
  finish(): Promise<void> {
    clearInterval(this.#timer);
    this.#assembler.release(Infinity);
    return new Promise((resolve) => this.#stream.write('', () => resolve()));
  }

  #print(render: (terminal: Terminal) => string): void {
    if (this.#stream.writableLength > MAX_UNWRITTEN_BYTES) this.skipped++;
    // Described anew each time, since the window can be resized.
    else this.#stream.write(render(describeTerminal(this.#stream, this.#env)));
  }
}
