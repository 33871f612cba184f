// What instructions make of the sequences that they are given: text, and small trees.
import type { PlainElement } from '../../grammar/plain-xml.js';
import { codeOf, type Code } from '../../xpath2/compile/code.js';
import type { Context, Program } from '../../xpath2/context.js';
import { TreeBuilder } from '../../xpath2/nodes/builder.js';
import { loneText, NODE, XNode } from '../../xpath2/nodes/node.js';
import { stringOf } from '../../xpath2/values/convert.js';
import type { Item, Sequence } from '../../xpath2/values/items.js';

const isText = (item: Item | undefined): boolean =>
  item instanceof XNode && item.kind === NODE.text;

/** Text nodes that are next to each other join without the separator. */
export function joined(
  items: Sequence,
  separator: string,
  { work }: Context,
  isCompatible = false,
): string {
  let text = '';
  for (const [i, item] of items.entries()) {
    if (i > 0 && !(isText(item) && isText(items[i - 1]))) text += separator;
    text += stringOf(item, work, isCompatible);
  }
  work.spend(items.length);
  return text;
}

/** The text node that `value-of` gives. XSLT 1.0 takes just the first item. */
export function textCode(value: Code, separator: string, takesFirst: boolean): Code {
  return codeOf(value, 'nodes', (focus, context) => {
    const items = value.run(focus, context);
    return [
      loneText(joined(takesFirst ? items.slice(0, 1) : items, separator, context, takesFirst)),
    ];
  });
}

/** A new document that holds copies of what `content` gives. */
export function documentCode(content: Code, { names }: Program): Code {
  return codeOf(content, 'nodes', (focus, context) => {
    const builder = new TreeBuilder(names, undefined);
    let gap = '';
    context.work.spend(16 + names.count / 16);
    for (const item of content.run(focus, context)) {
      if (item instanceof XNode) {
        context.work.spend(16 * (item.end - item.order + 1));
        builder.copy(item);
      } else builder.text(gap + stringOf(item, context.work));
      gap = item instanceof XNode ? '' : ' ';
    }
    return [builder.finish()];
  });
}

/** An element of the schema as a node, with `content` in it. */
export function elementCode(source: PlainElement, content: Code, program: Program): Code {
  const { names } = program;
  const inner = documentCode(content, program);
  return codeOf(content, 'nodes', (focus, context) => {
    const builder = new TreeBuilder(names, undefined);
    const named = ({ name }: Pick<PlainElement, 'name'>, isAttribute: boolean): XNode['name'] => {
      const prefix = name.qualified.slice(0, Math.max(0, name.qualified.indexOf(':')));
      return builder.name(name.namespace, prefix, name.localName, isAttribute);
    };
    builder.start(named(source, false), [...source.namespaces]);
    for (const each of source.attributes) builder.attribute(named(each, true), each.value);
    builder.copy(inner.run(focus, context)[0] as XNode);
    builder.end();
    return builder.finish().children;
  });
}
