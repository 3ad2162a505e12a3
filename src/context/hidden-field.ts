/** Returning another object from a constructor lets a subclass put private fields on it. */
class Stamp {
  constructor(target: object) {
    return target;
  }
}

export interface HiddenField<Value> {
  get(target: object): Value | undefined;
  set(target: object, value: Value): void;
}

/** A field on other people's objects that no inspection, copy or comparison sees. Faster than a WeakMap. */
export function hiddenField<Value>(): HiddenField<Value> {
  return class Field extends Stamp {
    #value: Value | undefined;

    static get(target: object): Value | undefined {
      return #value in target ? target.#value : undefined;
    }

    static set(target: object, value: Value): void {
      (#value in target ? target : new Field(target)).#value = value;
    }
  };
}
