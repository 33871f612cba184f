/** What a *.suite.ts exports as `run`. `shared` is the folder of the suites. */
export type Suite = (shared: string) => Promise<Tally[]>;

/** Counts the verdicts of one suite. */
export class Tally {
  right = 0;
  #wrong = 0;
  /** The listed cases that have not gone wrong yet. */
  readonly #unmet: Set<string>;
  #listed = 0;

  /** `known` gives the reason for each case on which we differ from the suite. */
  constructor(
    private readonly name: string,
    private readonly known: Readonly<Record<string, string>> = {},
  ) {
    this.#unmet = new Set(Object.keys(known));
  }

  /** `fault` says what is wrong with the verdict, if anything is. */
  add(id: string, fault: string | undefined): void {
    if (fault === undefined) {
      this.right++;
    } else if (Object.hasOwn(this.known, id)) {
      this.#listed++;
      this.#unmet.delete(id);
    } else {
      this.#wrong++;
      console.log(`${id}: ${fault}`);
    }
  }

  /** A listed case that is right counts too, so that the list stays true. */
  get failures(): number {
    return this.#wrong + this.#unmet.size;
  }

  summary(): string {
    const total = this.right + this.#wrong + this.#listed;
    const listed = this.#listed > 0 ? `, and ${this.#listed} that differ for a listed reason` : '';
    const stale = [...this.#unmet].map((id) => `\n${id} is listed, but does not differ`).join('');
    return `${this.name}: ${this.right} of ${total} right${listed}${stale}`;
  }
}
