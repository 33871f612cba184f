import type { Allowed, ExpandedName } from '../grammar/mistakes/index.js';

/** Any name, or any in `namespace`, but those of `except`. */
export interface AnyName {
  readonly localName?: undefined;
  readonly namespace?: string;
  readonly except: NameClass;
}

/** The names that an element or attribute pattern takes, as a flat choice. */
export type NameClass = readonly (ExpandedName | AnyName)[];

/** No schema or document can write this, so it stands for every name that a schema does not. */
export const UNNAMED = '\0';

export function includesName(names: NameClass, name: ExpandedName): boolean {
  return names.some((each) =>
    each.localName === undefined
      ? (each.namespace ?? name.namespace) === name.namespace && !includesName(each.except, name)
      : each.localName === name.localName && each.namespace === name.namespace,
  );
}

export const isInfinite = (names: NameClass): boolean =>
  names.some(({ localName }) => localName === undefined);

/** A name for each set of names that the class can tell from the rest. */
export function samplesOf(names: NameClass): ExpandedName[] {
  return names.flatMap((each) =>
    each.localName === undefined
      ? [{ namespace: each.namespace ?? UNNAMED, localName: UNNAMED }, ...samplesOf(each.except)]
      : each,
  );
}

/** A name that both take, if there is one. */
export function commonName(a: NameClass, b: NameClass): ExpandedName | undefined {
  return samplesOf([...a, ...b]).find((name) => includesName(a, name) && includesName(b, name));
}

export const keyOfName = ({ namespace, localName }: ExpandedName): string =>
  `${localName} ${namespace}`;

/** As messages describe the class, which leaves out the single names that a wildcard excepts. */
export function allowedBy(names: NameClass): Allowed[] {
  return names.map((each) => {
    if (each.localName !== undefined) return each;
    if (each.namespace !== undefined) return { namespace: each.namespace };
    const wildcards = each.except.filter(({ localName }) => localName === undefined);
    return { except: wildcards.map(({ namespace }) => namespace ?? '') };
  });
}
