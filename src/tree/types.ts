import type { XmlAttribute } from './attribute.js';
import type { XmlDoctype } from './doctype.js';
import type { XmlDocument } from './document.js';
import type { XmlElement } from './element.js';
import type {
  XmlCData,
  XmlComment,
  XmlEntityReference,
  XmlProcessingInstruction,
  XmlText,
  XmlXIncludeMarker,
} from './leaves.js';

/** A node that can have children. */
export type XmlParent = XmlElement | XmlDocument;

/** A node that can have a parent and siblings. Its `type` tells which. */
export type XmlChild =
  | XmlElement
  | XmlText
  | XmlCData
  | XmlComment
  | XmlProcessingInstruction
  | XmlEntityReference
  | XmlXIncludeMarker
  | XmlDoctype;

/** Any node. Its `type` tells which. */
export type XmlNode = XmlChild | XmlAttribute | XmlDocument;

/** What XPath's `namespace` axis finds. It is a plain value. */
export interface XmlNamespace {
  readonly type: 'namespace';
  /** The prefix, which is '' for the default namespace. */
  readonly name: string;
  /** The namespace's URI. */
  readonly text: string;
  readonly parent: XmlElement;
}

/** What XPath can select. */
export type XPathNode = XmlNode | XmlNamespace;
