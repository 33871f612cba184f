// The schema languages that can be compiled without the caller naming their class. The build for
// browsers has languages.web.ts in this file's place.
import { RelaxNg } from '../schema/relaxng.js';
import { Xsd } from '../schema/xsd.js';
import { Schematron } from '../schematron/schematron.js';

export interface Languages {
  xsd: typeof Xsd;
  relaxng: typeof RelaxNg;
  schematron: typeof Schematron;
}

/** Functions, because touching a class may load its code. */
const CLASSES: { [Language in keyof Languages]: () => Languages[Language] } = {
  xsd: () => Xsd,
  relaxng: () => RelaxNg,
  schematron: () => Schematron,
};

/** @throws XmlSchemaError in a bundle for browsers that has left the language out. */
export function classOf<Language extends keyof Languages>(language: Language): Languages[Language] {
  return CLASSES[language]();
}
