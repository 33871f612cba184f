// xs:complexType (part 1, 3.4).
import { SimpleType } from '../../datatypes/index.js';
import { ANY_TYPE } from '../built-ins.js';
import { SCHEMA_CODES as CODES } from '../codes.js';
import {
  DERIVATIONS,
  type ComplexType,
  type Content,
  type Particle,
  type Type,
} from '../components.js';
import { CHILDLESS } from '../content/models.js';
import { isEmptiable } from '../content/tree.js';
import { Part } from '../documents/part.js';
import { checkContentModel } from '../rules/determinism.js';
import { checkExtension, checkRestriction } from '../rules/restriction.js';
import { typeAttributes } from './attributes.js';
import { derivationsOf, type Builder } from './builder.js';
import type { Target } from './definitions.js';
import { buildParticle, isAll, modelGroup } from './particles.js';
import { buildSimpleType, restrictBy } from './simple-types.js';

const textOf = (simpleType: SimpleType | undefined): Content => ({
  simpleType,
  particle: undefined,
  isMixed: false,
  start: CHILDLESS,
});
const elementsOf = (particle: Particle, isMixed: boolean): Content => ({
  simpleType: undefined,
  particle,
  isMixed,
  start: undefined,
});
const EMPTY = textOf(undefined);

export function buildType(builder: Builder, target: Target): Type | undefined {
  if (!(target instanceof Part)) return target.type;
  if (target.tag === 'simpleType') return buildSimpleType(builder, target);
  return builder.once(target, CODES.circularType, make);
}

function sequenceOf(particles: readonly Particle[], part: Part): Particle {
  return { min: 1, max: 1, term: modelGroup('sequence', particles, part) };
}

// src-ct.2
function simpleContent(builder: Builder, part: Part, base: Type): Content {
  const refuse = (message: string): Content => {
    builder.faults.error(CODES.complexBase, `The type "${String(base.name)}" ${message}`, part);
    return EMPTY;
  };
  if (base instanceof SimpleType)
    return part.tag === 'extension'
      ? textOf(base)
      : refuse('is simple: use xs:extension here, or restrict it in an xs:simpleType');
  const { simpleType, particle, isMixed } = base.content;
  if (part.tag === 'extension')
    return simpleType ? base.content : refuse('has no simple content: use xs:complexContent');
  if (!simpleType && !(isMixed && particle && isEmptiable(particle)))
    return refuse('does not allow text alone: use xs:complexContent');
  const inner = part.child('simpleType');
  const text = inner ? buildSimpleType(builder, inner) : simpleType;
  if (!text)
    return inner ? EMPTY : refuse('has mixed content, so its restriction needs an xs:simpleType');
  return textOf(restrictBy(builder, part, text));
}

function ownContent(builder: Builder, part: Part, isMixed: boolean): Content {
  const model = part.children.find(({ tag }) => !/^(?:attribute|anyAttribute)/.test(tag));
  let particle = model && buildParticle(builder, model);
  const isBare = model?.tag !== 'group' && model?.children.length === 0;
  if (isBare && particle && isEmptiable(particle)) particle = undefined;
  if (isMixed) particle ??= sequenceOf([], part);
  return particle ? elementsOf(particle, isMixed) : EMPTY;
}

/** Without the sequence around them, so that a long line of extensions does not nest. */
function itemsOf(particle: Particle): readonly Particle[] {
  const { min, max, term } = particle;
  return term.kind === 'sequence' && min === 1 && max === 1 ? term.particles : [particle];
}

// cos-ct-extends.1.4
function extended({ faults, work }: Builder, part: Part, base: ComplexType, own: Content): Content {
  const { simpleType, particle, isMixed } = base.content;
  if (!own.particle) return base.content;
  const subject = `The type "${String(base.name)}"`;
  if (simpleType)
    faults.error(
      CODES.extension,
      `${subject} has simple content, so it can be extended by attributes alone`,
      part,
    );
  if (!particle) return own;
  if (isMixed !== own.isMixed)
    faults.error(
      CODES.extension,
      `${subject} is ${isMixed ? '' : 'not '}mixed, and so must its extension be`,
      part,
    );
  const items = [...itemsOf(particle), ...itemsOf(own.particle)];
  work.spend(items.length);
  const all = items.find(isAll);
  if (!all) return elementsOf(sequenceOf(items, part), isMixed);
  // cos-all-limited.1.2
  const message =
    'xs:all must be the whole content of a type, and only XSD 1.1 can join it to more by extension';
  faults[items.length > 1 ? 'error' : 'lapse'](CODES.allLimited, message, part);
  return elementsOf(all, isMixed);
}

function make(builder: Builder, part: Part): ComplexType {
  const { faults } = builder;
  const wrapper = part.children[0]?.tag.endsWith('Content') ? part.children[0] : undefined;
  const body = wrapper?.children[0] ?? part;
  const method = body.tag === 'extension' ? 'extension' : 'restriction';
  const target = builder.find(body, 'base', 'type');
  const found = target && buildType(builder, target);
  const base = found ?? ANY_TYPE;
  const isSimple = base instanceof SimpleType;
  let content: Content;
  if (wrapper?.tag === 'simpleContent') {
    content = found ? simpleContent(builder, body, base) : EMPTY;
  } else {
    content = ownContent(
      builder,
      body,
      (wrapper?.values.mixed === undefined ? part : wrapper).flag('mixed'),
    );
    // src-ct.1
    if (isSimple)
      faults.error(
        CODES.complexBase,
        `The type "${String(base.name)}" is simple: use xs:simpleContent`,
        body,
      );
    else if (found && method === 'extension') content = extended(builder, body, base, content);
  }
  // cos-ct-extends.1.1 and 2.2, derivation-ok-restriction.1
  if ((isSimple ? (builder.finals.get(base) ?? 0) : base.final) & DERIVATIONS[method]) {
    const code = method === 'extension' ? CODES.extension : CODES.restrictedContent;
    faults[isSimple ? 'lapse' : 'error'](
      code,
      `The type "${String(base.name)}" is final for ${method}`,
      body,
    );
  }
  const type: ComplexType = {
    kind: 'complex',
    name: part.isGlobal ? builder.definitions.nameOf(part).localName : undefined,
    base,
    method,
    final: derivationsOf(part, 'final'),
    block: derivationsOf(part, 'block'),
    isAbstract: part.flag('abstract'),
    attributes: typeAttributes(builder, body, found && !isSimple ? base.attributes : undefined),
    content,
  };
  builder.checks.push(() => {
    if (isSimple) return;
    if (content.particle && content !== base.content)
      checkContentModel(builder, part, content.particle);
    if (method === 'extension') checkExtension(builder, body, type, base);
    else if (base !== ANY_TYPE) checkRestriction(builder, body, type, base);
  });
  return type;
}
