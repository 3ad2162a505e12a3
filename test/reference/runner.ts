import { spawn } from 'node:child_process';
import { OTTL_GATES, referenceBinary } from './binaries.ts';

export type Signal = 'traces' | 'logs' | 'metrics';

export interface ProcessorEntry {
  type: string;
  /** An object or YAML text. `${env:X}` and `$$` are not expanded: write `$1` as it is. */
  config: object | string;
}

/** Exactly one field is set. When everything was dropped, the output is `{}`. */
export interface Answer<Output = object> {
  output?: Output;
  loadError?: string;
  runError?: string;
  panic?: string;
}

export interface ReferenceFunction {
  parameters: { name: string; type: string }[];
  experimental: boolean;
}

/** By processor, then context, then name. */
export type ReferenceFunctions = Record<
  'transform' | 'filter',
  Record<string, Record<string, ReferenceFunction>>
>;

/** Runs on the first span or log record of the input. Paths need their context: `span.name`. */
export interface Benchmark {
  signal: 'traces' | 'logs';
  input: object;
  statements?: string[];
  condition?: string;
  iterations: number;
  /** Gives every iteration its own copy of the record, made while the clock is stopped. */
  fresh?: boolean;
}

export interface Timing {
  nanosecondsPerRecord: number;
  matches: number;
}

interface Question {
  line: string;
  settle: (answer: Answer<unknown> & { badRequest?: string }) => void;
}

/** A client of the Go runner. Questions may overlap; they are answered in order. */
export class Runner {
  readonly #binary: string;
  readonly #waiting: Question[] = [];
  #input: NodeJS.WritableStream | undefined;

  private constructor(binary: string) {
    this.#binary = binary;
  }

  static async start(): Promise<Runner> {
    return new Runner(await referenceBinary('runner'));
  }

  process(signal: Signal, processors: ProcessorEntry[], input: object): Promise<Answer> {
    return this.#ask({ operation: 'process', signal, processors, input });
  }

  async functions(): Promise<ReferenceFunctions> {
    return (await this.#ask({ operation: 'functions' })).output as ReferenceFunctions;
  }

  benchmark(benchmark: Benchmark): Promise<Answer<Timing>> {
    return this.#ask({ operation: 'benchmark', ...benchmark });
  }

  /** Lets the process end once it has answered. */
  stop(): void {
    this.#input?.end();
  }

  #ask<Output>(request: object): Promise<Answer<Output>> {
    return new Promise((resolve, reject) => {
      this.#send({
        line: `${JSON.stringify(request)}\n`,
        settle: (answer) => {
          if (answer.badRequest === undefined) resolve(answer as Answer<Output>);
          else reject(new Error(`The reference runner refused a request: ${answer.badRequest}`));
        },
      });
    });
  }

  #send(question: Question): void {
    this.#waiting.push(question);
    this.#input ??= this.#spawn();
    this.#input.write(question.line);
  }

  #spawn(): NodeJS.WritableStream {
    // Local time must not depend on the machine that records.
    const child = spawn(this.#binary, OTTL_GATES, { env: { ...process.env, TZ: 'UTC' } });
    let stderr = '';
    child.stderr.on('data', (chunk: Buffer) => (stderr ||= chunk.toString()));
    // A broken pipe means that the process died, which 'close' deals with.
    child.stdin.on('error', () => {});
    // Not `readline`, which also ends a line at U+2028.
    let partial = '';
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      const lines = text.split('\n');
      lines[0] = partial + lines[0];
      partial = lines.pop() ?? '';
      for (const line of lines) this.#waiting.shift()?.settle(JSON.parse(line) as Answer);
    });
    // Go cannot recover from a stack overflow: blame the oldest question, and ask the rest again.
    child.on('close', (code) => {
      this.#input = undefined;
      const [culprit, ...rest] = this.#waiting.splice(0);
      culprit?.settle(code === 1 ? { badRequest: stderr } : { panic: stderr.slice(0, 200) });
      for (const question of rest) this.#send(question);
    });
    return child.stdin;
  }
}
