// The place in a schema at which an expression is compiled, and all that it can see from there.
import { isQName } from '../../base/names.js';
import { XSD_NAMESPACE } from '../../base/namespaces.js';
import type { Compilation } from '../../grammar/compilation.js';
import { codeOf, ON_FOCUS, type Code } from '../../xpath2/compile/code.js';
import { compileXPath } from '../../xpath2/compile/compile.js';
import { compilePattern, type Pattern } from '../../xpath2/compile/patterns.js';
import type { Program, Scope } from '../../xpath2/context.js';
import { asLimit, fail, quoted, XPathError } from '../../xpath2/error.js';
import type { SequenceType } from '../../xpath2/syntax/expression.js';
import { FUNCTION_NAMESPACE, parseType } from '../../xpath2/syntax/parse.js';
import { resolveName } from '../../xpath2/syntax/tokens.js';
import { EMPTY, type QName } from '../../xpath2/values/items.js';
import { FAULTS } from '../codes.js';
import type { SchemaElement } from '../read/element.js';
import { baseOf } from '../read/files.js';

/** What is the same throughout a schema. */
export interface Setting extends Pick<Scope, 'isCompatible' | 'callee'> {
  readonly compilation: Compilation;
  readonly program: Program;
  /** From the `ns` elements. */
  readonly prefixes: ReadonlyMap<string, string>;
}

const WELL_KNOWN = new Map([
  ['xs', XSD_NAMESPACE],
  ['fn', FUNCTION_NAMESPACE],
]);
const PLACEHOLDER = /\$([\w\xC0-\uFFFF][-.\w\xB7-\uFFFF]*(?::[\w\xC0-\uFFFF][-.\w\xB7-\uFFFF]*)?)/g;

/** Stands for an expression that has an error, in a schema that will not be used. */
export const BROKEN = codeOf(ON_FOCUS, 'any', () => EMPTY);

/** The paths of the elements that share their namespace declarations, and so their file. */
const pathsOfSetting = new WeakMap<Setting, Map<unknown, Map<string, Code>>>();

export class Site {
  constructor(
    readonly setting: Setting,
    private readonly variable: Scope['variable'] = () => undefined,
    /** Those of the abstract pattern that is being filled in. */
    private readonly parameters?: ReadonlyMap<string, string>,
  ) {}

  /** With more variables, which hide those of the same name. */
  within(inner: Scope['variable']): Site {
    return new Site(this.setting, (name) => inner(name) ?? this.variable(name), this.parameters);
  }

  withVariable(name: QName | undefined, code: Code): Site {
    return this.within(({ key }) => (key === name?.key ? code : undefined));
  }

  withParameters(parameters: ReadonlyMap<string, string>): Site {
    return new Site(this.setting, this.variable, parameters);
  }

  error(message: string, element: SchemaElement): void {
    this.setting.compilation.error(FAULTS.schema, message, element.source);
  }

  lapse(message: string, element: SchemaElement): void {
    this.setting.compilation.lapse(FAULTS.schema, message, element.source);
  }

  /** An attribute, with the parameters filled in. */
  query(element: SchemaElement, attribute: string): string | undefined {
    const { parameters, setting } = this;
    const text = element.attribute(attribute);
    if (!parameters) return text;
    return text?.replace(PLACEHOLDER, (whole, name: string) => {
      const value = parameters.get(name) ?? whole;
      setting.compilation.work.spend(value.length);
      return value;
    });
  }

  #paths(declarations: unknown): Map<string, Code> {
    const all = pathsOfSetting.get(this.setting) ?? new Map<unknown, Map<string, Code>>();
    const paths = all.get(declarations) ?? new Map<string, Code>();
    pathsOfSetting.set(this.setting, all.set(declarations, paths));
    return paths;
  }

  /** XSLT's elements take their prefixes from XML first, and Schematron's from `ns`. */
  #scope({ source, tag }: SchemaElement): Scope {
    const { program, isCompatible, callee, prefixes } = this.setting;
    const isXslt = tag.startsWith('xsl:');
    const [first, second] = isXslt ? [source.namespaces, prefixes] : [prefixes, source.namespaces];
    const baseUri = baseOf(source);
    return {
      program,
      isCompatible,
      callee,
      baseUri,
      variable: this.variable,
      namespaces: (prefix) => first.get(prefix) ?? second.get(prefix) ?? WELL_KNOWN.get(prefix),
      paths: isXslt || baseUri !== source.url ? undefined : this.#paths(source.namespaces),
    };
  }

  /** `undefined` if the attribute is absent, or has an error, which is then reported. */
  #read<Result>(
    element: SchemaElement,
    attribute: string,
    read: (text: string, scope: Scope) => Result,
  ): Result | undefined {
    const { compilation } = this.setting;
    const text = this.query(element, attribute);
    if (text === undefined) return undefined;
    compilation.work.spend(text.length);
    const report = (kind: 'error' | 'lapse', error: unknown): void => {
      if (!(error instanceof XPathError)) throw asLimit(error);
      const message = `${error.message} (${error.code}), in ${attribute}=${quoted(text)}`;
      compilation[kind](FAULTS.expression, message, element.source);
    };
    // XSLT refuses no schema for a call that may never be made, so published ones may have such.
    const rehearse: Scope['rehearse'] = (trial) => {
      try {
        trial(compilation.work);
      } catch (error) {
        report('lapse', error);
      }
    };
    try {
      return read(text, { ...this.#scope(element), rehearse });
    } catch (error) {
      report('error', error);
      return undefined;
    }
  }

  #require(element: SchemaElement, attribute: string): void {
    if (element.attribute(attribute) === undefined)
      this.error(`"${element.source.name.qualified}" needs the attribute "${attribute}"`, element);
  }

  expression(element: SchemaElement, attribute: string): Code {
    this.#require(element, attribute);
    return this.#read(element, attribute, compileXPath) ?? BROKEN;
  }

  optionalExpression(element: SchemaElement, attribute: string): Code | undefined {
    return element.attribute(attribute) === undefined
      ? undefined
      : this.expression(element, attribute);
  }

  pattern(element: SchemaElement, attribute: string): Pattern[] {
    this.#require(element, attribute);
    return this.#read(element, attribute, compilePattern) ?? [];
  }

  /** From the attribute `as`. */
  type(element: SchemaElement): SequenceType | undefined {
    return this.#read(element, 'as', (text, { namespaces }) => parseType(text, namespaces));
  }

  /** From the attribute `name`. */
  name(element: SchemaElement): QName | undefined {
    this.#require(element, 'name');
    return this.#read(element, 'name', (text, { namespaces }) =>
      isQName(text.trim())
        ? resolveName(text.trim(), namespaces)
        : fail('XTSE0020', 'This is not a name'),
    );
  }
}
