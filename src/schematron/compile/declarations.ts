// The functions and the keys that a schema declares in XSLT.
import { codeOf, dependingOn, slotCode, type Code } from '../../xpath2/compile/code.js';
import type { Callee, Frame } from '../../xpath2/context.js';
import { findFunction } from '../../xpath2/functions/define.js';
import { FUNCTION_NAMESPACE } from '../../xpath2/syntax/parse.js';
import type { QName } from '../../xpath2/values/items.js';
import { EXSLT } from '../../xpath2/xslt/exslt.js';
import { xsltFunctions } from '../../xpath2/xslt/functions.js';
import { Key } from '../../xpath2/xslt/key.js';
import type { SchemaElement } from '../read/element.js';
import { checkAttributes, compileContent, converting } from './instructions.js';
import { BROKEN, type Site } from './site.js';

const STEPS_OF_CALL = 8;

/** Compiles what has been declared, once all the names that it may use are known. */
type Finish = (site: Site) => void;

export class Declarations {
  readonly #keys = new Map<string, Key>();
  /** By name and arity. */
  readonly #functions = new Map<string, Callee>();
  readonly #xslt = xsltFunctions(this.#keys);
  readonly #unfinished: Finish[] = [];

  constructor(private readonly hasExslt: boolean) {}

  readonly callee = ({ key, namespace, localName }: QName, arity: number): Callee | undefined => {
    const own = this.#functions.get(`${key}#${arity}`);
    const exslt = this.hasExslt ? EXSLT.get(namespace) : undefined;
    const library = namespace === FUNCTION_NAMESPACE ? this.#xslt : exslt;
    return own ?? (library && findFunction(library, localName, arity));
  };

  /** An xsl:key, or a `key` of Schematron 1.5, which takes the context of any `rule` that holds it. */
  addKey(element: SchemaElement, site: Site, rule?: SchemaElement): void {
    checkAttributes(element, site);
    const name = site.name(element)?.key ?? '';
    const key = this.#keys.get(name) ?? new Key(site.setting.program, site.setting.isCompatible);
    this.#keys.set(name, key);
    this.#unfinished.push((global) => {
      const isByRule = rule && element.attribute('match') === undefined;
      const patterns = isByRule
        ? global.pattern(rule, 'context')
        : global.pattern(element, 'match');
      const attribute = element.tag === 'key' ? 'path' : 'use';
      const hasContent = element.attribute(attribute) === undefined && element.content.length > 0;
      const use = hasContent
        ? compileContent(element.content, global, 'code')
        : global.expression(element, attribute);
      key.declarations.push({ patterns, use });
    });
  }

  addFunction(element: SchemaElement, site: Site): void {
    checkAttributes(element, site);
    const name = site.name(element);
    if (!name) return;
    const parameters = element.children('xsl:param').map((each) => {
      checkAttributes(each, site);
      return { name: site.name(each), type: site.type(each), slot: site.setting.program.newSlot() };
    });
    const signature = `${name.key}#${parameters.length}`;
    if (name.namespace === '')
      site.error(`The function ${name.qualified}() needs a prefix`, element);
    if (this.#functions.has(signature))
      site.error(`The function ${name.qualified}() is declared already`, element);
    let body: Code = BROKEN;
    this.#functions.set(signature, (args) => {
      const values = parameters.map(({ type, slot }, i) => ({
        slot,
        code: converting(args[i] as Code, type, `Argument ${i + 1} of ${name.qualified}()`),
      }));
      return codeOf(dependingOn(args), 'any', (focus, context) => {
        const frame: Frame = new Map();
        for (const { slot, code } of values) frame.set(slot, code.run(focus, context));
        context.work.spend(STEPS_OF_CALL);
        return context.aside(undefined, frame, () => body.run(undefined, context));
      });
    });
    this.#unfinished.push((global) => {
      const inner = parameters.reduce(
        (outer, each) => outer.withVariable(each.name, slotCode(each.slot)),
        global,
      );
      const content = element.content.filter(
        (each) => typeof each === 'string' || each.tag !== 'xsl:param',
      );
      body = converting(
        compileContent(content, inner, 'code'),
        site.type(element),
        `The result of ${name.qualified}()`,
      );
    });
  }

  /** `site` has the global variables. */
  finish(site: Site): void {
    for (const finish of this.#unfinished) finish(site);
  }
}
