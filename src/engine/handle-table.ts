/**
 * A page is small enough for V8's young generation. One long array would be copied to fresh memory
 * each time that it grew, which costs more than making the handles.
 */
const PAGE_BITS = 11;
const PAGE_SIZE = 1 << PAGE_BITS;

/** Numbers the handles of one document. 0 is no handle's. */
export class HandleTable<Handle> {
  /** The first page grows as it fills, since most documents have few handles. */
  #last: (Handle | undefined)[] = [undefined];
  readonly #pages = [this.#last];
  #count = 1;
  readonly #freeNumbers: number[] = [];

  get(number: number): Handle | undefined {
    return this.#pages[number >>> PAGE_BITS]?.[number % PAGE_SIZE];
  }

  add(handle: Handle): number {
    if (this.#freeNumbers.length > 0) return this.#put(this.#freeNumbers.pop() as number, handle);
    const number = this.#count++;
    if (number % PAGE_SIZE === 0)
      this.#pages.push((this.#last = new Array<Handle | undefined>(PAGE_SIZE)));
    this.#last[number % PAGE_SIZE] = handle;
    return number;
  }

  delete(number: number): void {
    this.#freeNumbers.push(this.#put(number, undefined));
  }

  #put(number: number, handle: Handle | undefined): number {
    (this.#pages[number >>> PAGE_BITS] as unknown[])[number % PAGE_SIZE] = handle;
    return number;
  }
}
