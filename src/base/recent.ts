/** A map that keeps only its most recently used entries, and frees the others. */
export class Recent<Key, Value> {
  /** From the least recently used. */
  readonly #entries = new Map<Key, Value>();

  constructor(
    private readonly most: number,
    private readonly free: (value: Value) => void,
  ) {}

  get(key: Key): Value | undefined {
    const value = this.#entries.get(key);
    if (this.#entries.delete(key)) this.#entries.set(key, value as Value);
    return value;
  }

  /** `key` must be new. Returns `value`. */
  add(key: Key, value: Value): Value {
    this.#entries.set(key, value);
    this.#shrinkTo(this.most);
    return value;
  }

  clear(): void {
    this.#shrinkTo(0);
  }

  #shrinkTo(size: number): void {
    for (const [key, value] of this.#entries) {
      if (this.#entries.size <= size) return;
      this.#entries.delete(key);
      this.free(value);
    }
  }
}
