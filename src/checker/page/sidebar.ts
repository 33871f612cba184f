import type { Diagnostic } from '../../base/diagnostic.js';
import { baseName, isGrammarFile } from '../files.js';
import type { GrammarChoice, Outcome } from '../protocol.js';
import { button, byId, element, moveWithArrows, plural, refill } from './dom.js';
import { toneOf } from './results.js';
import type { Workspace } from './workspace.js';

export interface SidebarActions {
  open(path: string): void;
  remove(path: string): void;
  chooseDocument(path: string): void;
  chooseGrammar(grammar: GrammarChoice): void;
  chooseXInclude(isOn: boolean): void;
}

interface Row {
  readonly path: string;
  readonly count: number;
  readonly tone: string;
  readonly standsFor: string | undefined;
  readonly isShown: boolean;
}

/** Sets a path apart from the other choices of grammar. */
const FILE = 'file:';

/** Leaves the options alone unless they have changed, since the user may have the menu open. */
function offer(select: HTMLSelectElement, choices: [string, string][], chosen: string): void {
  const offered = [...select.options].map(({ value, label }) => [value, label]);
  if (JSON.stringify(offered) !== JSON.stringify(choices)) {
    const options = choices.map(([value, label]) => new Option(label, value));
    refill(select, options);
  }
  if (select.value !== chosen) select.value = chosen;
}

/** The settings and the list of files. */
export class Sidebar {
  readonly #document = byId('document', HTMLSelectElement);
  readonly #grammar = byId('grammar', HTMLSelectElement);
  readonly #xinclude = byId('xinclude', HTMLInputElement);
  readonly #list = byId('files', HTMLElement);
  /** All that the list shows. A folder may have thousands of files, so it is not redrawn idly. */
  #drawn = '';

  constructor(private readonly actions: SidebarActions) {
    this.#document.onchange = () => actions.chooseDocument(this.#document.value);
    this.#xinclude.onchange = () => actions.chooseXInclude(this.#xinclude.checked);
    this.#grammar.onchange = () => {
      const { value } = this.#grammar;
      const isNamed = value === 'automatic' || value === 'doctype' || value === 'none';
      actions.chooseGrammar(isNamed ? value : { path: value.slice(FILE.length) });
    };
    moveWithArrows(this.#list);
  }

  show(workspace: Workspace, shown: string, outcome: Outcome | undefined): void {
    const paths = [...workspace.files.keys()].sort();
    const { document, grammar, xinclude } = workspace;
    offer(
      this.#document,
      paths.map((path) => [path, path]),
      document.path,
    );
    const picked = grammar === 'automatic' && outcome ? `: ${outcome.grammar ?? 'none found'}` : '';
    offer(
      this.#grammar,
      [
        ['automatic', `Automatic${picked}`],
        ...paths.filter(isGrammarFile).map((path): [string, string] => [FILE + path, path]),
        ['doctype', "The document's DOCTYPE"],
        ['none', 'None: only well-formedness'],
      ],
      typeof grammar === 'string' ? grammar : FILE + grammar.path,
    );
    this.#xinclude.checked = xinclude ?? outcome?.xinclude ?? false;

    const problems = new Map<string | undefined, Diagnostic[]>();
    for (const each of outcome?.diagnostics ?? [])
      problems.set(each.url, [...(problems.get(each.url) ?? []), each]);
    const rows = paths.map((path) => {
      const own = problems.get(path) ?? [];
      const standsFor = outcome?.standIns.get(path);
      return { path, count: own.length, tone: toneOf(own), standsFor, isShown: path === shown };
    });
    const drawn = JSON.stringify(rows);
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    refill(
      this.#list,
      rows.map((row) => this.#item(row)),
    );
  }

  #item({ path, count, tone, standsFor, isShown }: Row): HTMLElement {
    const name = baseName(path);
    const label = element(
      'span',
      {},
      element('span', { class: 'folder' }, path.slice(0, -name.length)),
      name,
      standsFor === undefined ? '' : element('small', {}, `used for ${standsFor}`),
    );
    const badge = { class: 'count', 'data-tone': tone, title: plural(count, 'problem') };
    return element(
      'li',
      isShown ? { class: 'shown' } : {},
      button(
        { class: 'file', 'aria-current': String(isShown) },
        () => this.actions.open(path),
        label,
        count > 0 ? element('span', badge, String(count)) : '',
      ),
      button(
        { class: 'quiet', 'aria-label': `Remove ${path}`, title: 'Remove' },
        () => this.actions.remove(path),
        '×',
      ),
    );
  }
}
