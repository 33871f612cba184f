export { Dtd } from './dtd.js';
export { RelaxNg } from './relaxng.js';
export { Schema, type CompileOptions } from './schema.js';
export type { ValidateTreeOptions } from './validate-tree.js';
export { Xsd, type XsdMember } from './xsd.js';
