/* Turns the failures of src/datatypes into what the value should have been. */
import type { Facet, Failure, SimpleType } from '../../datatypes/index.js';
import { counted, quote, series } from './prose.js';
import { tokenDemand, UNDECLARED_ENTITY, UNDECLARED_NOTATION, type Demand } from './value-words.js';

const FLOATING = 'a number, such as 12.5 or 1.25E3';

/** By the name of the built-in type. */
const KINDS: Readonly<Record<string, string>> = {
  boolean: '"true", "false", "1" or "0"',
  decimal: 'a decimal number, such as 12.5',
  float: FLOATING,
  double: FLOATING,
  duration: 'a duration, such as P1Y2M3DT4H5M6S',
  dateTime: 'a date and time, such as 2024-12-31T23:59:00',
  time: 'a time, such as 23:59:00',
  date: 'a date, such as 2024-12-31',
  gYearMonth: 'a year and month, such as 2024-12',
  gYear: 'a year, such as 2024',
  gMonthDay: 'a month and day, such as --12-31',
  gDay: 'a day of the month, such as ---31',
  gMonth: 'a month, such as --12',
  hexBinary: 'pairs of hexadecimal digits, such as 0FB7',
  base64Binary: 'base64, such as aGk=',
  anyURI: 'a URI, such as https://example.org/a%20b',
  QName: 'a name with or without a prefix, such as p:name',
  language: 'a language tag, such as en or pt-BR',
};

const BOUNDS = {
  minInclusive: ['at least', 'no earlier than'],
  minExclusive: ['more than', 'later than'],
  maxInclusive: ['at most', 'no later than'],
  maxExclusive: ['less than', 'earlier than'],
} as const;

const COUNTS = { length: 'exactly', minLength: 'at least', maxLength: 'at most' } as const;

function syntaxDemand({ builtIn, primitive, facets }: SimpleType, text: string): Demand {
  if (facets.enumeration) return { choices: facets.enumeration.written };
  const isInteger = primitive.name === 'decimal' && builtIn !== 'decimal';
  if (isInteger) return { kinds: ['an integer'] };
  const kind = KINDS[builtIn];
  if (kind === undefined)
    return tokenDemand(builtIn, text) ?? { kinds: [`of the type ${builtIn}`] };
  const looksRight = builtIn === 'date' && /^\d{4}-\d\d-\d\d$/.test(text);
  return { kinds: [kind], remark: looksRight ? 'there is no such day' : undefined };
}

function facetDemand(type: SimpleType, facet: Facet, count = 0): Demand {
  switch (facet.name) {
    case 'enumeration':
      return { choices: facet.written };
    case 'pattern':
      return { kinds: [`text that matches the pattern ${series(facet.written, 'or', quote)}`] };
    case 'totalDigits':
      return { kinds: [`a number of at most ${counted(facet.written, 'digit')}`] };
    case 'fractionDigits':
      return {
        kinds: [`a number with at most ${counted(facet.written, 'digit')} after the point`],
      };
    case 'length':
    case 'minLength':
    case 'maxLength': {
      const isBinary = type.primitive.name.endsWith('Binary');
      const unit = type.itemType ? 'item' : isBinary ? 'byte' : 'character';
      const kinds = [`${COUNTS[facet.name]} ${counted(facet.written, unit)} long`];
      return { kinds, remark: count > 0 ? `it has ${count}` : undefined };
    }
    default: {
      const isInTime = /^(date|time|g[A-Z])/.test(type.primitive.name);
      return { kinds: [`${BOUNDS[facet.name][isInTime ? 1 : 0]} ${facet.written}`] };
    }
  }
}

export function demandOf(failure: Failure): Demand {
  switch (failure.kind) {
    case 'syntax':
      return syntaxDemand(failure.type, failure.text);
    case 'facet':
      return (
        (failure.text === '' && failure.type.itemType && tokenDemand(failure.type.builtIn, '')) ||
        facetDemand(failure.type, failure.facet, failure.count)
      );
    case 'prefix':
      return {
        kinds: ['a name whose prefix is declared'],
        remark: `add an xmlns:${failure.prefix} attribute`,
      };
    case 'entity':
      return UNDECLARED_ENTITY;
    case 'notation':
      return UNDECLARED_NOTATION;
    case 'item':
      return { ...demandOf(failure.item), item: failure.item.text };
    case 'union': {
      const { enumeration } = failure.type.facets;
      return enumeration ? { choices: enumeration.written } : anyOf(failure.members.map(demandOf));
    }
  }
}

/** For a value that could have met any of several demands. */
export function anyOf(demands: readonly Demand[]): Demand {
  if (demands.length === 1 && demands[0]) return demands[0];
  return {
    choices: [...new Set(demands.flatMap(({ choices = [] }) => choices))],
    kinds: [...new Set(demands.flatMap(({ kinds = [] }) => kinds))],
  };
}
