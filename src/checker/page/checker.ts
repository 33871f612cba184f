import { baseName } from '../files.js';
import type { Outcome, Reply } from '../protocol.js';
import { byId, onClick } from './dom.js';
import type { Position } from './excerpt.js';
import { pick } from './intake.js';
import { Results } from './results.js';
import { Runner } from './runner.js';
import { Sidebar } from './sidebar.js';
import { Viewer } from './viewer.js';
import { findDocument, OpenFile, Workspace, type Arrivals } from './workspace.js';

/** The pause in typing after which a check starts. */
const TYPING_MS = 200;
/** A quicker check shows no progress, so the results do not flicker while the user types. */
const SLOW_MS = 300;

/** Ties the files, the worker and the three panels together. */
export class Checker {
  #workspace = new Workspace();
  #outcome: Outcome | undefined;
  /** The file whose source is shown, or `undefined` for the document after XInclude. */
  #source: string | undefined;
  #fraction: number | undefined;
  #isSlow = false;
  #timer: ReturnType<typeof setTimeout> | undefined;
  readonly #runner = new Runner((reply) => this.#hear(reply));
  readonly #viewer = new Viewer((file, text) => {
    file.edit(text);
    this.#checkIn(TYPING_MS);
  });
  readonly #results = new Results({
    jump: ({ url = '', line = 1, column }) => this.#open(url, { line, column }),
    supply: (location) =>
      pick('missing-picker', ([picked]) => {
        if (picked) void this.add(new Map([[location, picked[1]]]));
      }),
  });
  readonly #sidebar = new Sidebar({
    open: (path) => this.#open(path),
    remove: (path) => void this.#remove(path),
    chooseDocument: (path) => {
      this.#workspace.choose(path);
      this.#restart(path);
    },
    chooseGrammar: (grammar) => {
      this.#workspace.grammar = grammar;
      this.#checkIn(0);
    },
    chooseXInclude: (isOn) => {
      this.#workspace.xinclude = isOn;
      this.#checkIn(0);
    },
  });

  constructor() {
    onClick('view-source', () => this.#open(this.#source ?? this.#workspace.document.path));
    onClick('view-expansion', () => {
      this.#select(undefined);
      this.#showExpansion('', 'Expanding…');
      this.#checkIn(0);
    });
    this.start();
  }

  /** Starts afresh, with a sample or with nothing. */
  start(sample?: Arrivals): void {
    if (this.#workspace.isEdited && !confirm('Discard your edits?')) return;
    this.#workspace = new Workspace(sample !== undefined);
    if (sample) this.#workspace.add(sample);
    const [first = this.#workspace.document.path] = sample?.keys() ?? [];
    this.#workspace.choose(first);
    this.#restart(first);
    this.#viewer.focus();
  }

  /** A new document among the files becomes the one to check, unless they bring what the last lacks. */
  async add(coming: Arrivals | Promise<Arrivals>): Promise<void> {
    let files: Arrivals;
    try {
      files = await coming;
    } catch (error) {
      this.#results.showFailure(`The files could not be read. ${String(error)}`);
      return;
    }
    if (files.size === 0) return;
    const found = await findDocument(files);
    const wanted = new Set(this.#outcome?.missing.map(baseName));
    const isWanted = [...files.keys()].some((path) => wanted.has(baseName(path)));
    if (this.#workspace.isSample && !this.#workspace.isEdited && !isWanted)
      this.#workspace = new Workspace();
    const workspace = this.#workspace;
    const edited = [...files.keys()].filter((path) => workspace.files.get(path)?.hasEdits);
    if (edited.length > 0 && !confirm(`Replace your edits to ${edited.join(', ')}?`)) return;
    const isNew = found !== undefined && !isWanted && !workspace.files.has(found);
    workspace.add(files);
    if (isNew) workspace.choose(found);
    this.#restart(workspace.document.path);
  }

  async #remove(path: string): Promise<void> {
    const workspace = this.#workspace;
    if (workspace.files.get(path)?.hasEdits && !confirm(`Discard your edits to ${path}?`)) return;
    await workspace.remove(path);
    const isStillThere = this.#source !== undefined && workspace.files.has(this.#source);
    this.#restart((isStillThere ? this.#source : undefined) ?? workspace.document.path);
  }

  /** After a change of files, when the last outcome means nothing. */
  #restart(shown: string): void {
    this.#outcome = undefined;
    this.#viewer.mark([]);
    this.#results.showNewCheck();
    this.#open(shown);
    this.#checkIn(0);
  }

  #open(path: string, position?: Position): void {
    const file = this.#workspace.files.get(path);
    if (!file) return;
    this.#select(path);
    void this.#viewer.show(file, position);
  }

  #select(source: string | undefined): void {
    this.#source = source;
    byId('view-source', HTMLElement).ariaPressed = String(source !== undefined);
    byId('view-expansion', HTMLElement).ariaPressed = String(source === undefined);
    this.#sidebar.show(this.#workspace, source ?? this.#workspace.document.path, this.#outcome);
  }

  #showExpansion(content: Blob | string, hint: string): void {
    const file = new OpenFile(this.#workspace.document.path, content, true);
    void this.#viewer.show(file, undefined, hint);
  }

  #checkIn(delay: number): void {
    this.#runner.forget();
    this.#endWait();
    this.#timer = setTimeout(() => this.#check(), delay);
  }

  #check(): void {
    if (this.#workspace.document.content === '') {
      this.#conclude(undefined);
      this.#results.showWelcome();
      return;
    }
    this.#timer = setTimeout(() => {
      this.#isSlow = true;
      this.#results.showProgress(this.#fraction);
    }, SLOW_MS);
    this.#runner.run(this.#workspace.task(this.#source === undefined));
  }

  #endWait(): void {
    clearTimeout(this.#timer);
    this.#isSlow = false;
    this.#fraction = undefined;
  }

  #hear(reply: Reply): void {
    if (reply.type === 'progress') {
      this.#fraction = reply.fraction;
      if (this.#isSlow) this.#results.showProgress(reply.fraction);
    } else if (reply.type === 'done') {
      this.#conclude(reply.outcome);
      this.#results.show(reply.outcome, this.#workspace.files);
    } else {
      this.#conclude(undefined);
      this.#results.showFailure(reply.message);
    }
  }

  #conclude(outcome: Outcome | undefined): void {
    this.#endWait();
    this.#outcome = outcome;
    this.#viewer.mark(outcome?.diagnostics ?? []);
    this.#select(this.#source);
    if (this.#source === undefined) {
      const hint = 'This view needs a well-formed document, and every file that it includes.';
      this.#showExpansion(outcome?.expansion ?? '', hint);
    }
  }
}
