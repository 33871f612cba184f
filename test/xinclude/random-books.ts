// Books of nested inclusions. Each element says in its attributes what it must keep wherever it
// goes: its base in `home`, and the meaning of the prefix t in `t`.
import { posix } from 'node:path';
import fc from 'fast-check';

const FOLDERS = ['', 'a/', 'a/b/', 'c%20d/'];
const BASES = ['../', 'a/', './', 'other.xml', 'x/y/z.xml'];
const POINTERS = [
  'element(/1)',
  'element(/1/1)',
  'element(/1/2/1)',
  'xpointer(/*/*)',
  'xpointer(//e[not(*)])',
  'xmlns(q=urn:p)xpointer(//q:e)',
  'unknown(x)element(/1/9)element(/1/2)',
];
const MIRRORED = 'urn:book-';
const DOCTYPE = '<!DOCTYPE e [<!ATTLIST e id ID #IMPLIED><!ATTLIST p:e id ID #IMPLIED>]>';
const FILES = 5;

/** Where the files are taken to lie, so deep that no base climbs out. */
export const DEPTH = 'd/'.repeat(12);
const ROOT = `file:///${DEPTH}`;

class Writer {
  readonly files: Record<string, string> = {};
  readonly #paths: string[];
  readonly #ids: string[][] = [];
  #count = 0;
  #hasDoctype = false;

  constructor(private readonly random: fc.Random) {
    this.#paths = Array.from(
      { length: FILES },
      (_, i) => `${i ? this.#pick(FOLDERS) : ''}f${i}.xml`,
    );
    for (let file = FILES - 1; file >= 0; file--) {
      this.#ids[file] = [...(this.#ids[file + 1] ?? [])];
      this.#hasDoctype = file === FILES - 1 || this.#chance(2);
      const root = this.#element(file, ROOT + this.#paths[file], undefined, 0);
      this.files[decodeURI(this.#paths[file])] = (this.#hasDoctype ? DOCTYPE : '') + root;
    }
    this.files['a/note.txt'] = 'a < b';
    const entries = this.#paths.map((path, i) => `<uri name="${MIRRORED}${i}" uri="${path}"/>`);
    this.files['catalog.xml'] =
      `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries.join('')}</catalog>`;
  }

  #pick<T>(choices: readonly T[]): T {
    return choices[this.random.nextInt(0, choices.length - 1)];
  }

  #chance(oneIn: number): boolean {
    return this.random.nextInt(1, oneIn) === 1;
  }

  #element(file: number, outerBase: string, outerT: string | undefined, depth: number): string {
    const stated = this.#chance(5) ? this.#pick(BASES) : undefined;
    const base = new URL(stated ?? '', outerBase).href;
    const t = this.#chance(4) ? `urn:t${this.#count}` : outerT;
    const name = this.#chance(5) ? 'p:e' : 'e';
    const id = `i${this.#count++}`;
    if (this.#hasDoctype) this.#ids[file].push(id);
    const attributes = [
      `id="${id}" home="${base}"`,
      depth === 0 && 'xmlns:xi="http://www.w3.org/2001/XInclude" xmlns:p="urn:p"',
      t !== outerT && `xmlns:t="${t}"`,
      t && `t="${t}"`,
      stated && `xml:base="${stated}"`,
    ];
    const content = this.#content(file, base, t, depth);
    return `<${name} ${attributes.filter(Boolean).join(' ')}>${content}</${name}>`;
  }

  #content(file: number, base: string, t: string | undefined, depth: number): string {
    const length = depth > 2 ? 0 : this.random.nextInt(depth === 0 ? 2 : 0, 2);
    return Array.from({ length }, () =>
      file < FILES - 1 && this.#chance(2)
        ? this.#include(file, base, t, depth + 1)
        : this.#element(file, base, t, depth + 1),
    ).join('');
  }

  #include(file: number, base: string, t: string | undefined, depth: number): string {
    const from = new URL('.', base).pathname;
    const wayTo = (path) => posix.relative(from, `/${DEPTH}${path}`);
    if (this.#chance(8)) return `<xi:include href="${wayTo('a/note.txt')}" parse="text"/>`;
    const target = this.random.nextInt(file + 1, Math.min(file + 2, FILES - 1));
    const href = this.#chance(5) ? MIRRORED + target : wayTo(this.#paths[target]);
    const pointer = this.#pick([undefined, this.#pick(POINTERS), this.#pick(this.#ids[target])]);
    const isMissing = this.#chance(10);
    const needsFallback = isMissing || (pointer !== undefined && !this.#chance(20));
    const content =
      needsFallback && `<xi:fallback>${this.#content(file, base, t, depth)}</xi:fallback>`;
    const attributes = `href="${isMissing ? 'none.xml' : href}"${pointer ? ` xpointer="${pointer}"` : ''}`;
    return `<xi:include ${attributes}>${content || ''}</xi:include>`;
  }
}

/** The files of each book, by path. The first is f0.xml, and catalog.xml lists them all. */
export function randomBooks(seed: number, count: number): Record<string, string>[] {
  const books = fc.gen().map((pick) => {
    const nextInt = (min, max) => pick(() => fc.noBias(fc.integer({ min, max })));
    return new Writer({ nextInt } as fc.Random).files;
  });
  return fc.sample(books, { seed, numRuns: count });
}

export const BOOK_URL = `${ROOT}f0.xml`;
