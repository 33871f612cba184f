/** `<!ELEMENT …>` */
export interface ElementDeclaration {
  readonly type: 'element-declaration';
  readonly name: string;
  /** `EMPTY`, `ANY`, or a model such as `(title,para*)`. */
  readonly content: string;
}

/** One attribute of an `<!ATTLIST …>`. */
export interface AttributeDeclaration {
  readonly type: 'attribute-declaration';
  readonly name: string;
  readonly element: string;
  /** `CDATA`, `ID` and the other keywords, or `enumeration`. */
  readonly valueType: string;
  /** Of an enumeration or a `NOTATION`. */
  readonly choices: readonly string[];
  readonly presence: 'default' | 'required' | 'implied' | 'fixed';
  readonly defaultValue: string | undefined;
}

/** `<!ENTITY …>` */
export interface EntityDeclaration {
  readonly type: 'entity-declaration';
  readonly name: string;
  readonly isParameter: boolean;
  /** The replacement text of an internal entity. */
  readonly value: string | undefined;
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
  /** Of an unparsed entity. */
  readonly notation: string | undefined;
}

/** `<!NOTATION …>` */
export interface NotationDeclaration {
  readonly type: 'notation-declaration';
  readonly name: string;
  readonly publicId: string | undefined;
  readonly systemId: string | undefined;
}

/** A declaration in a DTD. It is a plain value, which outlives its document. */
export type Declaration =
  ElementDeclaration | AttributeDeclaration | EntityDeclaration | NotationDeclaration;

// In the order of libxml2's enumerations.
