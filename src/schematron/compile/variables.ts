// The variables of a schema, a phase or a pattern. They are worked out once for a document, and may
// use one another in any order.
import { globalCode, type Code } from '../../xpath2/compile/code.js';
import type { QName } from '../../xpath2/values/items.js';
import type { SchemaElement } from '../read/element.js';
import { variableValue } from './instructions.js';
import { BROKEN, type Site } from './site.js';

const VARIABLE_TAGS = ['let', 'xsl:variable', 'xsl:param'];

interface Variable {
  readonly element: SchemaElement;
  readonly hides: SchemaElement | undefined;
  code?: Code;
  isOpen?: boolean;
  isRead?: boolean;
}

const again = (element: SchemaElement, { source }: SchemaElement): string =>
  `The variable $${element.token('name') ?? ''} is declared already, on line ${source.line ?? 1}`;

export class Variables {
  /** That of whatever `holder` holds. */
  readonly site: Site;
  readonly #all = new Map<string, Variable>();

  constructor(
    holder: SchemaElement,
    private readonly outer: Site,
    /** Those that these may hide. */
    hidden?: Variables,
  ) {
    this.site = outer.within((name) => this.find(name));
    for (const element of holder.children(...VARIABLE_TAGS)) {
      const name = outer.name(element);
      if (!name) continue;
      const twin = this.#all.get(name.key)?.element;
      const above = hidden && hidden.#all.get(name.key)?.element;
      if (twin) outer.error(again(element, twin), element);
      this.#all.set(name.key, { element, hides: above });
    }
  }

  offers({ key }: QName): boolean {
    return this.#all.has(key);
  }

  find({ key }: QName): Code | undefined {
    const variable = this.#all.get(key);
    if (!variable) return undefined;
    variable.isRead = true;
    return this.#compile(variable);
  }

  #compile(variable: Variable): Code {
    if (variable.code) return variable.code;
    if (variable.isOpen) {
      this.outer.error(
        `The variable $${variable.element.token('name') ?? ''} depends on itself`,
        variable.element,
      );
      return BROKEN;
    }
    variable.isOpen = true;
    // Its own name means the variable that it hides.
    const site = this.outer.within((name) =>
      this.#all.get(name.key) === variable ? undefined : this.find(name),
    );
    return (variable.code = globalCode(
      variableValue(variable.element, site),
      site.setting.program,
    ));
  }

  /** Finds the errors of those that nothing uses. */
  compileAll(): void {
    for (const variable of this.#all.values()) this.#compile(variable);
  }

  /** Once all is compiled. One that hides another, unread, was meant to change it, and cannot. */
  checkHiding(): void {
    for (const { element, hides, isRead } of this.#all.values())
      if (hides && !isRead)
        this.outer.lapse(`${again(element, hides)}, and nothing reads this one`, element);
  }
}
