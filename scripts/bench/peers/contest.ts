// How contenders are checked and measured.
import { deepStrictEqual } from 'node:assert';

export const OURS = 'xmlwrap';

export interface Contender {
  /** Does the work once, and returns what all contenders must agree on. */
  check(): unknown;
  /** One measurement, in milliseconds unless the row counts memory. */
  sample(): number;
}

export interface Case {
  readonly name: string;
  readonly contenders: Readonly<Record<string, Contender>>;
}

export interface Row {
  readonly title: string;
  /** The ratio to reach against each peer. */
  readonly targets: Readonly<Record<string, number>>;
  readonly unit?: 'ms' | 'µs' | 'MB';
  /** A contender frees only when V8 collects, which would fall in another's turn. */
  readonly needsOwnProcesses?: boolean;
  readonly cases: () => Case[] | Promise<Case[]>;
}

export type Medians = Readonly<Record<string, number>>;

const SAMPLE_MILLISECONDS = 150;
/** Where the work is far quicker than its set-up, a sample ends after this many runs. */
const MOST_SET_UPS = 8;
const WARM_UP_ROUNDS = 3;

interface Stages<Given, Result> {
  /** Makes what each run needs, off the clock. */
  readonly open?: () => Given;
  readonly run: (given: Given, isChecked: boolean) => Result;
  readonly close?: (given: Given) => void;
  /** Turns a result into what the contenders must agree on, off the clock. */
  readonly digest?: (result: Result) => unknown;
}

/**
 * A sample is the mean of as many runs as fill its time. No collection is forced before it: that
 * discards optimised code, and so slows the libraries that are written in JavaScript most.
 */
export function staged<Given, Result>(stages: Stages<Given, Result>): Contender {
  const { open, run, close, digest } = stages;
  return {
    check() {
      const given = open?.() as Given;
      const result = run(given, true);
      close?.(given);
      return digest ? digest(result) : result;
    },
    sample() {
      let total = 0;
      let runs = 0;
      for (; total < SAMPLE_MILLISECONDS && !(open && runs === MOST_SET_UPS); runs++) {
        const given = open?.() as Given;
        const start = performance.now();
        run(given, false);
        total += performance.now() - start;
        close?.(given);
      }
      return total / runs;
    },
  };
}

/** Work that is all on the clock. It may do more when `isChecked`, to show what it has made. */
export function timed(run: (isChecked: boolean) => unknown): Contender {
  return staged({
    run: (_, isChecked) => run(isChecked),
  });
}

export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

/** Contenders take turns, and the first turn goes round, so that drift falls on all alike. */
export function measure(title: string, contenders: Case['contenders'], rounds: number): Medians {
  const entries = Object.entries(contenders).map(([name, contender]) => ({
    name,
    contender,
    samples: [] as number[],
  }));
  const expected = contenders[OURS]?.check();
  for (const { name, contender } of entries.length > 1 ? entries : []) {
    const found = contender.check();
    const both = [found, expected].map((result) => JSON.stringify(result).slice(0, 300));
    deepStrictEqual(found, expected, `${title}: ${name} gives ${both.join(', and we give ')}`);
  }
  for (let round = rounds > 0 ? -WARM_UP_ROUNDS : 0; round < rounds; round++) {
    for (const { contender, samples } of entries) {
      const sample = contender.sample();
      if (round >= 0) samples.push(sample);
    }
    entries.push(...entries.splice(0, 1));
  }
  return Object.fromEntries(entries.map(({ name, samples }) => [name, median(samples)]));
}

/** V8 joins the pieces of a string when it is first read, and that belongs on the clock. */
export function flattened(text: string): string {
  return text.charCodeAt(text.length >> 1) === 0 ? '' : text;
}
