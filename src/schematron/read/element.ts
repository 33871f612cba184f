// An element of a schema, once its inclusions have been made.
import { SCHEMATRON_NAMESPACES } from '../../base/namespaces.js';
import type { PlainElement } from '../../grammar/plain-xml.js';

const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

/** The local name of Schematron's own elements, such as `xsl:key` for XSLT's, and '' for any other. */
export function tagOf({ name: { namespace, localName } }: PlainElement): string {
  if (SCHEMATRON_NAMESPACES.includes(namespace)) return localName;
  return namespace === XSLT_NAMESPACE ? `xsl:${localName}` : '';
}

export class SchemaElement {
  constructor(
    /** It gives the attributes, the namespaces and the place. */
    readonly source: PlainElement,
    readonly content: readonly (SchemaElement | string)[],
    readonly tag = tagOf(source),
  ) {}

  /** Its child elements with one of those tags, or without any all of them. */
  children(...tags: string[]): SchemaElement[] {
    return this.content.filter(
      (each): each is SchemaElement =>
        typeof each !== 'string' && (tags.length === 0 || tags.includes(each.tag)),
    );
  }

  attribute(name: string): string | undefined {
    return this.source.attribute(name);
  }

  /** An attribute whose type ignores the whitespace around it. */
  token(name: string): string | undefined {
    return this.attribute(name)?.trim();
  }

  get isAbstract(): boolean {
    return this.token('abstract') === 'true';
  }

  get text(): string {
    return this.content.map((each) => (typeof each === 'string' ? each : each.text)).join('');
  }
}
