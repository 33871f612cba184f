// Checks what each element holds, so that nothing misspelt or misplaced is passed over.
import type { Compilation } from '../../grammar/compilation.js';
import { FAULTS } from '../codes.js';
import type { SchemaElement } from './element.js';

const PROSE = 'name value-of emph dir span';
const VARIABLES = 'let xsl:variable';
/** A foreign element of such a name has most likely lost its prefix. */
const ACTIVE = ['pattern', 'rule', 'assert', 'report', 'let'];

/** For each element, those of Schematron and XSLT that it may hold. */
const CHILDREN: Readonly<Partial<Record<string, string>>> = {
  schema: `title ns p phase pattern rules diagnostics properties key xsl:key xsl:function xsl:param ${VARIABLES}`,
  phase: `title p active ${VARIABLES}`,
  pattern: `title p rule param ${VARIABLES}`,
  rules: 'title p rule',
  rule: `title p assert report extends key ${VARIABLES}`,
  diagnostics: 'title p diagnostic',
  properties: 'title p property',
  assert: PROSE,
  report: PROSE,
  diagnostic: PROSE,
  property: PROSE,
  emph: PROSE,
  dir: PROSE,
  span: PROSE,
};

const REQUIRED: Readonly<Partial<Record<string, string>>> = {
  ns: 'prefix uri',
  let: 'name',
  phase: 'id',
  active: 'pattern',
  param: 'name value',
  extends: 'rule',
  key: 'name path',
  assert: 'test',
  report: 'test',
  diagnostic: 'id',
  property: 'id',
  'value-of': 'select',
};

/** Those of later editions, which change what a schema means. */
const UNSUPPORTED: Readonly<Partial<Record<string, string>>> = {
  rule: 'visit-each',
  phase: 'from when',
};

const listOf = (words: string | undefined): string[] => words?.split(' ') ?? [];

export function refuse(element: SchemaElement, compilation: Compilation): void {
  const { source } = element;
  compilation.error(FAULTS.unsupported, `"${source.name.qualified}" is not supported here`, source);
}

/** XSLT within a message or a function is checked as it is compiled. */
export function checkStructure(element: SchemaElement, compilation: Compilation): void {
  const { tag, source } = element;
  const name = source.name.qualified;
  const required = tag === 'rule' ? (element.isAbstract ? 'id' : 'context') : REQUIRED[tag];
  for (const each of listOf(required))
    if (element.attribute(each) === undefined)
      compilation.error(FAULTS.schema, `"${name}" needs the attribute "${each}"`, source);
  for (const each of listOf(UNSUPPORTED[tag]))
    if (element.attribute(each) !== undefined)
      compilation.error(FAULTS.unsupported, `The attribute "${each}" is not supported`, source);
  const allowed = CHILDREN[tag];
  for (const child of allowed === undefined ? [] : element.children()) {
    if (child.tag === '') {
      const { qualified, localName } = child.source.name;
      const message = `"${qualified}" is skipped, as it is not in Schematron's namespace`;
      if (ACTIVE.includes(localName)) compilation.lapse(FAULTS.schema, message, child.source);
    } else if (listOf(allowed).includes(child.tag)) checkStructure(child, compilation);
    else if (!child.tag.startsWith('xsl:')) {
      const message = `Element "${child.source.name.qualified}" is not allowed in "${tag}"`;
      compilation.error(FAULTS.schema, message, child.source);
    } else if (allowed !== PROSE) refuse(child, compilation);
  }
}
