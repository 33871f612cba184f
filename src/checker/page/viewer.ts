import { setDiagnostics } from '@codemirror/lint';
import type { EditorState, Text } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import type { Diagnostic } from '../../base/diagnostic.js';
import { baseName, EDITABLE_BYTES, textOf, toBlob } from '../files.js';
import { byId, element, onClick } from './dom.js';
import { editorState } from './editor-state.js';
import { excerptOf, type Excerpt, type Position } from './excerpt.js';
import { locate, marksFor } from './marks.js';
import type { OpenFile } from './workspace.js';

const HINT = 'Paste XML here, or drop files or a folder.';

function isLarge(content: Blob | string): content is Blob {
  return typeof content !== 'string' && content.size > EDITABLE_BYTES;
}

/** The editor and its bar. It shows one file at a time, and keeps each file's history. */
export class Viewer {
  readonly #view: EditorView;
  readonly #states = new WeakMap<OpenFile, EditorState>();
  #file: OpenFile | undefined;
  #excerpt: Excerpt | undefined;
  #diagnostics: readonly Diagnostic[] = [];
  /** Counts the calls of `show`, of which only the latest may finish. */
  #turn = 0;

  constructor(onEdit: (file: OpenFile, text: Text) => void) {
    this.#view = new EditorView({
      parent: byId('editor', HTMLElement),
      dispatchTransactions: (transactions, view) => {
        view.update(transactions);
        if (!this.#file || this.#excerpt) return;
        this.#states.set(this.#file, view.state);
        if (transactions.some(({ docChanged }) => docChanged)) onEdit(this.#file, view.state.doc);
      },
    });
    const lineField = byId('excerpt-line', HTMLInputElement);
    lineField.addEventListener('change', () => {
      const line = Math.max(1, Math.floor(lineField.valueAsNumber) || 1);
      if (this.#file) void this.show(this.#file, { line });
    });
    onClick('save', () => this.#save());
  }

  focus(): void {
    this.#view.focus();
  }

  /** With a position, the cursor and the focus go there. */
  async show(file: OpenFile, position?: Position, hint = HINT): Promise<void> {
    const turn = ++this.#turn;
    if (isLarge(file.content)) this.#showWait(file);
    const { state, excerpt } = await this.#load(file, position, hint);
    if (turn !== this.#turn) return;
    // These come first, as each transaction stores its state under the file that is shown.
    this.#file = file;
    this.#excerpt = excerpt;
    if (state !== this.#view.state) {
      this.#view.setState(state);
      this.#view.dispatch({ effects: EditorView.scrollIntoView(state.selection.main.head) });
    }
    this.#describe(file);
    this.mark(this.#diagnostics);
    if (position) this.#goTo(position);
  }

  /** Takes the diagnostics of all files, and marks those of whichever is shown. */
  mark(diagnostics: readonly Diagnostic[]): void {
    this.#diagnostics = diagnostics;
    const own = diagnostics.filter(({ url }) => url === this.#file?.path && !this.#file?.isDerived);
    const { state } = this.#view;
    this.#view.dispatch(setDiagnostics(state, marksFor(state.doc, this.#excerpt, own)));
  }

  #showWait(file: OpenFile): void {
    this.#file = undefined;
    this.#view.setState(editorState('', { name: file.path, hint: 'Reading…', isReadOnly: true }));
    byId('shown-file', HTMLElement).textContent = file.path;
  }

  async #load(
    file: OpenFile,
    position: Position | undefined,
    hint: string,
  ): Promise<{ state: EditorState; excerpt?: Excerpt }> {
    const known = this.#states.get(file);
    if (known) return { state: known };
    const { path: name, content, isDerived } = file;
    try {
      if (!isLarge(content))
        return { state: editorState(await textOf(content), { name, hint, isReadOnly: isDerived }) };
      const excerpt = await excerptOf(content, position ?? { line: 1 });
      const how = { name, hint, isReadOnly: true, firstLine: excerpt.firstLine };
      return { state: editorState(excerpt.text, how), excerpt };
    } catch (error) {
      const reason = `This file cannot be read, so open it again. ${String(error)}`;
      return { state: editorState('', { name, hint: reason, isReadOnly: true }) };
    }
  }

  #describe({ path, content }: OpenFile): void {
    byId('shown-file', HTMLElement).textContent = path;
    byId('excerpt', HTMLElement).hidden = !this.#excerpt;
    if (!this.#excerpt || typeof content === 'string') return;
    byId('excerpt-range', HTMLElement).textContent =
      `All ${Math.round(content.size / 1e6)} MB are checked. This is a read-only excerpt.`;
  }

  #goTo(position: Position): void {
    const { doc } = this.#view.state;
    const found = locate(doc, this.#excerpt, position);
    const anchor = found ? found.line.from + (found.offset ?? 0) : doc.length;
    this.#view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: 'center' }),
    });
    this.#view.focus();
    this.#view.dom.scrollIntoView({ block: 'nearest' });
  }

  #save(): void {
    if (!this.#file) return;
    const { path, content } = this.#file;
    const bytes = typeof content === 'string' ? toBlob(content) : content;
    // This type makes sure that the browser saves the file and never renders it.
    const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
    element('a', { href, download: baseName(path) }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
