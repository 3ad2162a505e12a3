/** Offsets into the text of a rule. */
export interface Place {
  start: number;
  end: number;
}

/** A mistake at one place in a rule. The engine, which knows the rule, turns it into an OttlLoadError. */
export class Fault extends Error {
  readonly place: Place;
  readonly suggestion: string | undefined;

  constructor(place: Place, reason: string, suggestion?: string, options?: ErrorOptions) {
    super(reason, options);
    this.place = place;
    this.suggestion = suggestion;
  }
}
