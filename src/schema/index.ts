export { Dtd } from './dtd.js';
export { RelaxNg } from './relaxng.js';
export { Schema } from './schema.js';
export type { ValidateTreeOptions } from './validate-tree.js';
export { Xsd, type XsdMember } from './xsd.js';
