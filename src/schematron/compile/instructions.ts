// The content of messages, variables and functions: text, Schematron's inline elements, and the few
// instructions of XSLT. Any other is refused.
import {
  append,
  binding,
  codeOf,
  dependingOn,
  FOCUS,
  INDEPENDENT,
  literalCode,
  slotCode,
  someWithFocus,
  type Code,
} from '../../xpath2/compile/code.js';
import { choiceCode, sequenceCode } from '../../xpath2/compile/compile.js';
import type { Context } from '../../xpath2/context.js';
import { loneText, XNode } from '../../xpath2/nodes/node.js';
import type { SequenceType } from '../../xpath2/syntax/expression.js';
import { convertTo } from '../../xpath2/values/convert.js';
import { EMPTY, type Item } from '../../xpath2/values/items.js';
import { FAULTS } from '../codes.js';
import type { SchemaElement } from '../read/element.js';
import { refuse } from '../read/structure.js';
import { documentCode, elementCode, textCode } from './content.js';
import { BROKEN, type Site } from './site.js';

/**
 * What the content is for, which decides what becomes of an element from outside Schematron and XSLT:
 * a `message` keeps its text, the `data` of a `let` keeps it whole, and `code` refuses it.
 */
type Purpose = 'message' | 'data' | 'code';
type Content = SchemaElement['content'];

const ATTRIBUTES: Readonly<Partial<Record<string, string>>> = {
  'xsl:function': 'name as override visibility',
  'xsl:key': 'name match use',
  'xsl:param': 'name as select required',
  'xsl:variable': 'name as select',
  'xsl:sequence': 'select',
  'xsl:copy-of': 'select',
  'xsl:value-of': 'select separator disable-output-escaping',
  'xsl:text': 'disable-output-escaping',
  'xsl:if': 'test',
  'xsl:when': 'test',
  'xsl:for-each': 'select',
};

const NOTHING = codeOf(INDEPENDENT, 'nodes', () => EMPTY);
const isBlank = (item: Content[number]): boolean =>
  typeof item === 'string' && !/[^ \t\n\r]/.test(item);

export function checkAttributes({ tag, source }: SchemaElement, { setting }: Site): void {
  const known = ATTRIBUTES[tag]?.split(' ') ?? [];
  for (const { name, value } of tag.startsWith('xsl:') ? source.attributes : []) {
    const isTemplate = name.localName === 'separator' && value.includes('{');
    if (name.namespace !== '' || (known.includes(name.localName) && !isTemplate)) continue;
    const message = `${name.localName}="${value}" is not supported on "${source.name.qualified}"`;
    setting.compilation.error(FAULTS.unsupported, message, source);
  }
}

export function converting(value: Code, type: SequenceType | undefined, who: string): Code {
  if (!type) return value;
  return codeOf(value, 'any', (focus, context) =>
    convertTo(type, value.run(focus, context), context.work, who),
  );
}

/** The value of a `let`, an xsl:variable or a global xsl:param. */
export function variableValue(element: SchemaElement, site: Site): Code {
  checkAttributes(element, site);
  const isLet = element.tag === 'let';
  const type = site.type(element);
  let value = site.optionalExpression(element, isLet ? 'value' : 'select');
  if (!value && element.content.every(isBlank)) {
    if (isLet)
      site.lapse(`"${element.source.name.qualified}" needs the attribute "value"`, element);
    value = type ? NOTHING : literalCode('');
  } else if (!value) {
    value = compileContent(element.content, site, isLet ? 'data' : 'code');
    if (!type) value = documentCode(value, site.setting.program);
  }
  return converting(value, type, `$${element.token('name') ?? ''}`);
}

/** Binds a local variable. It is worked out when it is read, so one that is not needed cannot fail. */
export function defer(slot: number, value: Code, focus: Item | undefined, context: Context): void {
  const { position, size, current, frame } = context;
  frame.set(slot, () =>
    context.aside(current, frame, () => {
      context.position = position;
      context.size = size;
      return value.run(focus, context);
    }),
  );
}

function variable(element: SchemaElement, rest: Content, site: Site, purpose: Purpose): Code {
  const value = variableValue(element, site);
  const slot = site.setting.program.newSlot();
  const body = compileContent(
    rest,
    site.withVariable(site.name(element), slotCode(slot, value.yields)),
    purpose,
  );
  return codeOf(dependingOn([value, binding(slot, body)]), body.yields, (focus, context) => {
    defer(slot, value, focus, context);
    return body.run(focus, context);
  });
}

function choose(element: SchemaElement, site: Site, purpose: Purpose): Code {
  const branches = element.children();
  const last = branches.at(-1)?.tag === 'xsl:otherwise' ? branches.pop() : undefined;
  if (branches.length === 0)
    site.error(`"${element.source.name.qualified}" needs a "when"`, element);
  return branches.reduceRight(
    (otherwise, branch) => {
      checkAttributes(branch, site);
      if (branch.tag !== 'xsl:when') refuse(branch, site.setting.compilation);
      return choiceCode(
        site.expression(branch, 'test'),
        compileContent(branch.content, site, purpose),
        otherwise,
      );
    },
    last ? compileContent(last.content, site, purpose) : NOTHING,
  );
}

function forEach(source: Code, body: Code): Code {
  return codeOf(dependingOn([source], [body]), 'any', (focus, context) => {
    const all: Item[] = [];
    const { current } = context;
    someWithFocus(source.run(focus, context), context, (item) => {
      context.current = item;
      append(all, body.run(item, context), context);
      return false;
    });
    context.current = current;
    return all;
  });
}

/** `path` may give the node, or else its name. */
function nameCode(path: Code): Code {
  return codeOf(path, 'any', (focus, context) =>
    path.run(focus, context).map((item) => (item instanceof XNode ? item.name.qualified : item)),
  );
}

const literalText = (text: string): Code => codeOf(INDEPENDENT, 'nodes', () => [loneText(text)]);

function instruction(element: SchemaElement, site: Site, purpose: Purpose): Code {
  const { isCompatible, program, compilation } = site.setting;
  const inner = (): Code => compileContent(element.content, site, purpose);
  const select = (): Code => site.expression(element, 'select');
  const { tag } = element;
  if (tag in ATTRIBUTES) checkAttributes(element, site);
  const separator = element.attribute('separator');
  if (tag === 'xsl:value-of' && element.attribute('select') === undefined)
    return textCode(inner(), separator ?? '', false);
  if (tag === 'value-of' || tag === 'xsl:value-of')
    return textCode(select(), separator ?? ' ', isCompatible);
  if (tag === 'name')
    return textCode(nameCode(site.optionalExpression(element, 'path') ?? FOCUS), ' ', isCompatible);
  if (tag === 'xsl:text') return literalText(element.text);
  if (tag === 'xsl:sequence' || (tag === 'xsl:copy-of' && purpose === 'message')) return select();
  if (tag === 'xsl:if') return choiceCode(site.expression(element, 'test'), inner(), NOTHING);
  if (tag === 'xsl:choose') return choose(element, site, purpose);
  if (tag === 'xsl:for-each') return forEach(select(), inner());
  if (purpose === 'message' && ['', 'emph', 'dir', 'span'].includes(tag)) return inner();
  if (purpose === 'data' && tag === '') return elementCode(element.source, inner(), program);
  refuse(element, compilation);
  return BROKEN;
}

export function compileContent(content: Content, site: Site, purpose: Purpose): Code {
  const parts: Code[] = [];
  for (const [i, item] of content.entries()) {
    if (typeof item === 'string') {
      if (purpose === 'message' || !isBlank(item)) parts.push(literalText(item));
    } else if (item.tag === 'xsl:variable') {
      parts.push(variable(item, content.slice(i + 1), site, purpose));
      break;
    } else parts.push(instruction(item, site, purpose));
  }
  return sequenceCode(parts);
}
