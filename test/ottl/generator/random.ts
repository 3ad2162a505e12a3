import { createHash } from 'node:crypto';

/** Choices that depend only on the seed. */
export class Random {
  readonly #seed: string;
  #block = Buffer.alloc(0);
  #count = 0;

  constructor(seed: string) {
    this.#seed = seed;
  }

  below(limit: number): number {
    const offset = (this.#count % 16) * 4;
    if (offset === 0) this.#block = createHash('sha512').update(`${this.#seed}/${this.#count}`).digest();
    this.#count += 1;
    return this.#block.readUInt32BE(offset) % limit;
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  /** Between none and `most` results. */
  some<Item>(most: number, make: () => Item): Item[] {
    return Array.from({ length: this.below(most + 1) }, make);
  }

  /** The text with one character or short stretch deleted, doubled, replaced or inserted. */
  mutate(text: string, alphabet: readonly string[]): string {
    const characters = [...text];
    const at = this.below(characters.length + 1);
    const stretch = characters.slice(at, at + 1 + (this.chance(25) ? this.below(5) : 0));
    const replacement = this.pick([
      [],
      [...stretch, ...stretch],
      [this.pick(alphabet)],
      [this.pick(alphabet), ...stretch],
    ]);
    return characters.toSpliced(at, stretch.length, ...replacement).join('');
  }
}
