import { baseName, byDepth, isCatalogFile, isGrammarFile, textOf } from '../files.js';
import type { FileState, GrammarChoice, Task } from '../protocol.js';

/** Files on their way in, by path. */
export type Arrivals = ReadonlyMap<string, Blob | string>;

const PASTED = 'document.xml';
const HEAD_BYTES = 64 * 1024;
/** How many files of a large folder are read to find its document. */
const MOST_CANDIDATES = 300;

let lastVersion = 0;

export class OpenFile implements FileState {
  version = ++lastVersion;
  #isEdited = false;
  #content: Blob | string;
  #edit: { toString(): string } | undefined;

  /** One that `isDerived` was made by the page, and cannot be edited. */
  constructor(
    readonly path: string,
    content: Blob | string,
    readonly isDerived = false,
  ) {
    this.#content = content;
  }

  /** The editor's text is joined only when it is needed, not at every key. */
  get content(): Blob | string {
    if (this.#edit) this.#content = this.#edit.toString();
    this.#edit = undefined;
    return this.#content;
  }

  /** Whether closing it would lose some of the user's work. */
  get hasEdits(): boolean {
    return this.#isEdited && this.content !== '';
  }

  edit(text: { toString(): string }): void {
    this.#edit = text;
    this.#isEdited = true;
    this.version = ++lastVersion;
  }
}

/** The XML file that no other names, and that names the most. */
export async function findDocument(files: Arrivals): Promise<string | undefined> {
  const isXml = (path: string): number => Number(/\.xml$/i.test(path));
  const candidates = [...files]
    .filter(([path]) => !isGrammarFile(path) && !/\.(?:mod|ent|sch)$/i.test(path))
    .sort(([a], [b]) => isXml(b) - isXml(a) || byDepth(a, b))
    .slice(0, MOST_CANDIDATES);
  const read = await Promise.all(
    candidates.map(async ([path, content]) => {
      const head = await textOf(content, HEAD_BYTES).catch(() => '');
      const references = head.matchAll(/(?:href\s*=|SYSTEM)\s*["']([^"'<]+)/g);
      return { path, head, names: [...references].map(([, target = '']) => baseName(target)) };
    }),
  );
  const documents = read.filter(({ path, head }) =>
    isCatalogFile(path) && head.includes('urn:oasis:names:tc:entity')
      ? false
      : isXml(path) || /^\s*</.test(head),
  );
  const named = new Set(documents.flatMap(({ names }) => names));
  const rank = ({ path, head, names }: (typeof read)[number]): number =>
    (named.has(baseName(path)) ? 0 : 8) +
    isXml(path) * 4 +
    (/<!DOCTYPE|schemaLocation|<\?xml-model/i.test(head) ? 2 : 0) +
    Math.min(1, names.length);
  return documents.sort((a, b) => rank(b) - rank(a))[0]?.path;
}

/** The user's files and choices. There is always a document, if only an empty one. */
export class Workspace {
  readonly files = new Map<string, OpenFile>();
  grammar: GrammarChoice = 'automatic';
  xinclude: boolean | undefined;
  #document: OpenFile;

  constructor(readonly isSample = false) {
    this.#document = this.#blank();
  }

  get document(): OpenFile {
    return this.#document;
  }

  get isEdited(): boolean {
    return [...this.files.values()].some(({ hasEdits }) => hasEdits);
  }

  /** A file replaces any other at its path. */
  add(arrivals: Arrivals): void {
    for (const [path, content] of arrivals) this.files.set(path, new OpenFile(path, content));
    this.#document = this.files.get(this.#document.path) ?? this.#document;
  }

  choose(path: string): void {
    const file = this.files.get(path);
    if (!file || file === this.#document) return;
    const { path: former, content } = this.#document;
    if (former === PASTED && content === '') this.files.delete(former);
    this.#document = file;
    this.xinclude = undefined;
  }

  async remove(path: string): Promise<void> {
    const next = path === this.#document.path ? await this.#documentBesides(path) : this.#document;
    this.files.delete(path);
    if (typeof this.grammar === 'object' && this.grammar.path === path) this.grammar = 'automatic';
    this.#document = next ?? this.files.get(PASTED) ?? this.#blank();
  }

  task(wantsExpansion: boolean): Task {
    const files = new Map<string, FileState>();
    for (const [path, { content, version }] of this.files) files.set(path, { content, version });
    const { grammar, xinclude } = this;
    return { files, document: this.#document.path, grammar, xinclude, wantsExpansion };
  }

  async #documentBesides(path: string): Promise<OpenFile | undefined> {
    const others = [...this.files.values()].filter((file) => file.path !== path);
    const found = await findDocument(new Map(others.map((file) => [file.path, file.content])));
    return others.find((file) => file.path === found);
  }

  #blank(): OpenFile {
    const file = new OpenFile(PASTED, '');
    this.files.set(PASTED, file);
    return file;
  }
}
