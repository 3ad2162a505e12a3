import type { Findings } from '../../config/pipeline-file/findings.ts';
import type { Setting } from '../../config/pipeline-file/setting.ts';
import { didYouMean } from '../../diagnostics/suggest.ts';
import { adviceOn } from './advice.ts';

const COMPONENT_ID = /^[a-zA-Z]\w{0,62}(\/[^\p{Z}\p{C}\p{S}]{1,1024})?$/u;

export function typeOf(id: string): string {
  return id.split('/', 1)[0]!;
}

export function checkId(id: string, setting: Setting): void {
  if (!COMPONENT_ID.test(id))
    setting.failAtKey('is not a valid id. Write a type, or type/name, without spaces.');
}

export type Reader<Component> = (settings: Setting, id: string) => Component;

/** The components of one top-level block. Each is read once, when a pipeline first uses it. */
export class Section<Component> {
  readonly #noun: string;
  readonly #readers: ReadonlyMap<string, Reader<Component>>;
  readonly #blocks: ReadonlyMap<string, Setting>;
  readonly #used = new Map<string, Component | undefined>();

  constructor(noun: string, block: Setting, readers: ReadonlyMap<string, Reader<Component>>) {
    this.#noun = noun;
    this.#readers = readers;
    this.#blocks = new Map(block.entries());
    for (const [id, settings] of this.#blocks) checkId(id, settings);
  }

  get ids(): string[] {
    return [...this.#blocks.keys()];
  }

  has(id: string): boolean {
    return this.#blocks.has(id);
  }

  supports(id: string): boolean {
    return this.has(id) && this.#readers.has(typeOf(id));
  }

  /** `undefined`, with an error, for a type that we do not have. */
  use(id: string): Component | undefined {
    const settings = this.#blocks.get(id);
    if (!settings || this.#used.has(id)) return this.#used.get(id);
    const type = typeOf(id);
    const read = this.#readers.get(type);
    if (!read) settings.failAtKey(this.#describeUnknown(type));
    this.#used.set(id, read?.(settings, id));
    return this.#used.get(id);
  }

  /** Names the rest in the notice. Those of a known type are still checked for misspelt keys. */
  noteUnused(findings: Findings): void {
    for (const [id, settings] of this.#blocks) {
      if (this.#used.has(id)) continue;
      findings.muted(() => void this.#readers.get(typeOf(id))?.(settings, id));
      findings.ignore(this.supports(id) ? `${settings.path} (not in use)` : settings.path);
    }
  }

  #describeUnknown(type: string): string {
    const advice = adviceOn(this.#noun, type);
    if (advice) return `the ${this.#noun} "${type}" does not run in a process. ${advice}`;
    const types = [...this.#readers.keys()];
    const hint = didYouMean(type, types) || ` The ones that run in a process are ${types.sort().join(', ')}.`;
    return `unknown ${this.#noun} "${type}".${hint}`;
  }
}
