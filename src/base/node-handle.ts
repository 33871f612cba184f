/** The base of every handle to a node. Only the engine reads or writes its fields. */
export abstract class NodeHandle<Owner = unknown> {
  // Declared only: a field's initialiser would slow the making of every kind of handle.
  /** @internal 0 once the node is freed. */
  declare address: number;
  /** @internal */
  declare owner: Owner;

  /** @internal */
  constructor(owner: Owner, address: number) {
    this.owner = owner;
    this.address = address;
  }
}

/** The `type` of each kind of child that has no children, for the folders below src/tree. */
export type LeafType =
  | 'text'
  | 'cdata'
  | 'comment'
  | 'processing-instruction'
  | 'entity-reference'
  | 'doctype'
  | 'xinclude-start'
  | 'xinclude-end';
