import type { LoggerProvider, MeterProvider, TracerProvider } from '@opentelemetry/api';
import { messageOf } from '../../diagnostics/printable.ts';
import type { Reporter } from '../../diagnostics/reporter.ts';
import type { InstrumentationName } from '../catalogue.ts';
import { constructUpstream, type UpstreamInstrumentation } from './load.ts';

export interface Providers {
  readonly tracerProvider: TracerProvider;
  readonly meterProvider: MeterProvider;
  readonly loggerProvider: LoggerProvider;
}

/** Loads each of upstream's instrumentations at most once. One that fails is reported, and the app runs without it. */
export class Registry {
  readonly #providers: Providers;
  readonly #reporter: Reporter;
  readonly #loaded = new Map<InstrumentationName, UpstreamInstrumentation | undefined>();

  constructor(providers: Providers, reporter: Reporter) {
    this.#providers = providers;
    this.#reporter = reporter;
  }

  load(name: InstrumentationName, config: object): UpstreamInstrumentation | undefined {
    if (!this.#loaded.has(name)) {
      this.#loaded.set(name, undefined);
      this.#loaded.set(
        name,
        this.safely(name, () => this.connect(constructUpstream(name, { ...config, enabled: true }))),
      );
    }
    return this.#loaded.get(name);
  }

  connect(instrumentation: UpstreamInstrumentation): UpstreamInstrumentation {
    instrumentation.setTracerProvider(this.#providers.tracerProvider);
    instrumentation.setMeterProvider(this.#providers.meterProvider);
    instrumentation.setLoggerProvider?.(this.#providers.loggerProvider);
    return instrumentation;
  }

  safely<Result>(subject: string, step: () => Result): Result | undefined {
    try {
      return step();
    } catch (error) {
      this.report(subject, error);
      return undefined;
    }
  }

  report(subject: string, error: unknown): void {
    this.#reporter.warn(`instrument ${subject}`, `Could not instrument ${subject}: ${messageOf(error)}`);
  }
}
