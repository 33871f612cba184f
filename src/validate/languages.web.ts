// languages.ts for browsers. It imports no class, so a bundler drops those that a page does not use.
// The build makes the module of each class call `offer`.
import { XmlSchemaError } from '../base/errors.js';
import type { Languages } from './languages.js';

const NAMES = {
  xsd: { title: 'XSD', name: 'Xsd', entry: 'xmlwrap' },
  relaxng: { title: 'RELAX NG', name: 'RelaxNg', entry: 'xmlwrap' },
  schematron: { title: 'Schematron', name: 'Schematron', entry: 'xmlwrap/schematron' },
};

const offered: Partial<Languages> = {};

export function offer<Language extends keyof Languages>(
  language: Language,
  Class: Languages[Language],
): void {
  offered[language] = Class;
}

export function classOf<Language extends keyof Languages>(language: Language): Languages[Language] {
  const Class: Languages[Language] | undefined = offered[language];
  if (Class) return Class;
  const { title, name, entry } = NAMES[language];
  throw new XmlSchemaError(
    `The document names a schema in ${title}, which this page has not loaded: import ${name} from '${entry}', and call keepLanguages(${name})`,
  );
}
