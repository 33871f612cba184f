import type { SimpleType } from '../../datatypes/index.js';
import type { Element } from '../../grammar/events.js';
import type { Content, ElementDeclaration, Type } from '../components.js';
import { CHILDLESS } from '../content/models.js';
import type { ContentState } from '../content/state.js';

/** An open element, or the document. One frame serves each element at its depth in turn. */
export class Frame {
  element: Element | undefined;
  declaration: ElementDeclaration | undefined;
  /** An element without one has had its error, and its attributes and text pass. */
  type: Type | undefined;
  /** That of a complex type. */
  content: Content | undefined;
  simpleType: SimpleType | undefined;
  start: ContentState = CHILDLESS;
  state: ContentState = CHILDLESS;
  isNil = false;
  holdsText = false;
  /** Its text is needed as a string. */
  keepsText = false;
  hasText = false;
  hasChildren = false;
  /** Its content has had an error that covers all the rest of it. */
  hasFailed = false;
  /** That of its children. */
  inner: Frame | undefined;

  constructor(readonly outer: Frame | undefined) {}
}
