import { createLedger, type Ledger } from './ledger.ts';
import { Reporter, type ReporterOptions } from './reporter.ts';

/** Handed to each part that warns or counts. */
export interface Diagnostics {
  readonly reporter: Reporter;
  readonly ledger: Ledger;
}

export function createDiagnostics(options?: ReporterOptions): Diagnostics {
  return { reporter: new Reporter(options), ledger: createLedger() };
}
