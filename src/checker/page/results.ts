import type { Diagnostic } from '../../base/diagnostic.js';
import { CODES } from '../../base/codes.js';
import type { Files, Outcome } from '../protocol.js';
import { button, byId, element, moveWithArrows, plural, refill } from './dom.js';

type Tone = 'good' | 'bad' | 'warn' | 'plain';

const ICONS: Record<Tone, string> = { good: '✓', bad: '✕', warn: '!', plain: '…' };

export function toneOf(diagnostics: readonly Diagnostic[]): Tone {
  return diagnostics.every(({ severity }) => severity === 'warning') ? 'warn' : 'bad';
}

function summarize({ verdict, grammar, diagnostics, missing }: Outcome): [Tone, string, string] {
  const listed = diagnostics.filter(({ code }) => code !== CODES.tooManyDiagnostics);
  const warnings = listed.filter(({ severity }) => severity === 'warning').length;
  const errors = listed.length - warnings;
  const counts = [errors && plural(errors, 'error'), warnings && plural(warnings, 'warning')]
    .filter(Boolean)
    .join(' and ');
  const tally = counts && `${listed.length < diagnostics.length ? 'More than ' : ''}${counts}. `;
  const judge = `Checked against ${grammar ?? 'no grammar'}.`;
  switch (verdict) {
    case 'valid':
      return ['good', 'Valid', tally + judge];
    case 'invalid':
      return ['bad', 'Not valid', tally + judge];
    case 'well-formed':
      return [
        errors > 0 ? 'warn' : 'good',
        'Well-formed',
        `${tally}Add or choose a DTD or schema to validate it too.`,
      ];
    case 'malformed':
      return ['bad', 'Not well-formed', tally];
    case 'bad-grammar':
      return ['bad', 'The grammar is faulty', `${tally}The document was not checked.`];
    case 'stopped':
      return ['bad', 'Stopped at a limit', `${tally}The rest was not checked.`];
    case 'incomplete':
      return ['warn', `${plural(missing.length, 'file')} missing`, 'Add what is listed below.'];
  }
}

export interface ResultActions {
  jump(diagnostic: Diagnostic): void;
  supply(location: string): void;
}

/** The verdict, the missing files and the list of problems. */
export class Results {
  readonly #problems = byId('problems', HTMLElement);
  readonly #progress = byId('progress', HTMLProgressElement);

  constructor(private readonly actions: ResultActions) {
    moveWithArrows(this.#problems);
  }

  showWelcome(): void {
    this.#reset('plain', 'Nothing to check yet', 'Paste a document, open files, or try a sample.');
    byId('welcome', HTMLElement).hidden = false;
  }

  showFailure(message: string): void {
    this.#reset('bad', 'Could not check', message);
  }

  showNewCheck(): void {
    this.#reset('plain', 'Checking', '');
    this.showProgress(undefined);
  }

  /** The last list stays, since the user may be working through it. */
  showProgress(fraction: number | undefined): void {
    if (this.#progress.hidden) this.#announce('plain', 'Checking', '');
    this.#progress.hidden = false;
    if (fraction === undefined) this.#progress.removeAttribute('value');
    else this.#progress.value = fraction;
  }

  show(outcome: Outcome, files: Files): void {
    this.#announce(...summarize(outcome));
    const isNeeded = outcome.verdict === 'incomplete';
    refill(
      byId('missing', HTMLElement),
      outcome.missing.map((location) => this.#missingItem(location, isNeeded)),
    );
    refill(
      this.#problems,
      outcome.diagnostics.map((each) => this.#problemItem(each, files)),
    );
  }

  #reset(tone: Tone, title: string, detail: string): void {
    this.#announce(tone, title, detail);
    byId('missing', HTMLElement).replaceChildren();
    this.#problems.replaceChildren();
  }

  #announce(tone: Tone, title: string, detail: string): void {
    byId('verdict', HTMLElement).dataset.tone = tone;
    const texts = { icon: ICONS[tone], title, detail };
    for (const [part, text] of Object.entries(texts)) {
      // A screen reader would repeat a verdict that was written again.
      const target = byId(`verdict-${part}`, HTMLElement);
      if (target.textContent !== text) target.textContent = text;
    }
    byId('welcome', HTMLElement).hidden = true;
    this.#progress.hidden = true;
  }

  #missingItem(location: string, isNeeded: boolean): HTMLElement {
    const label = element('span', { class: 'severity' }, 'Missing');
    const note = isNeeded ? '' : element('small', {}, ' (the check did without it)');
    const supply = (): void => this.actions.supply(location);
    return element(
      'li',
      { 'data-tone': 'warn' },
      element('span', {}, label, ' ', element('code', {}, location), note),
      button({ 'aria-label': `Add file for ${location}` }, supply, 'Add file'),
    );
  }

  #problemItem(diagnostic: Diagnostic, files: Files): HTMLElement {
    const { severity, message, path, url, line, column } = diagnostic;
    const parts = [
      element('span', { class: 'severity' }, severity === 'warning' ? 'Warning' : 'Error'),
      element('span', { class: 'message' }, message, path ? element('small', {}, path) : ''),
      element('span', { class: 'place' }, [url, line, column].filter(Boolean).join(':')),
    ];
    const jump = (): void => this.actions.jump(diagnostic);
    return element(
      'li',
      { 'data-tone': toneOf([diagnostic]) },
      url !== undefined && files.has(url)
        ? button({ class: 'problem' }, jump, ...parts)
        : element('div', { class: 'problem' }, ...parts),
    );
  }
}
