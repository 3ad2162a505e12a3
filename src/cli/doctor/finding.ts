/** A `failure` makes the exit code 1. */
export interface Finding {
  readonly level: 'ok' | 'note' | 'warning' | 'failure';
  readonly text: string;
}

export const ok = (text: string): Finding => ({ level: 'ok', text });
export const note = (text: string): Finding => ({ level: 'note', text });
export const warning = (text: string): Finding => ({ level: 'warning', text });
export const failure = (text: string): Finding => ({ level: 'failure', text });
