// Compiles a schema whose language is not known beforehand.
import { XmlSchemaError } from '../base/errors.js';
import { RELAXNG_NAMESPACE, SCHEMATRON_NAMESPACES, XSD_NAMESPACE } from '../base/namespaces.js';
import type { SchemaFile } from '../grammar/compilation.js';
import { readProlog } from '../engine/prolog-reader.js';
import { isCompactSyntax } from '../relaxng/detect.js';
import { Dtd } from '../schema/dtd.js';
import type { CompileOptions, Schema } from '../schema/schema.js';
import type { SchematronOptions } from '../schematron/index.js';
import { classOf } from './languages.js';

/**
 * The language of a schema, by its root element, or else by its name. `undefined` for an XML
 * document of any other kind. What is no XML document is taken for a DTD.
 */
export function languageOf(file: SchemaFile): Schema['type'] | undefined {
  const { root } = readProlog(file.content, { encoding: file.encoding });
  if (root?.namespace === XSD_NAMESPACE) return 'xsd';
  if (root?.namespace === RELAXNG_NAMESPACE) return 'relaxng';
  if (root) return SCHEMATRON_NAMESPACES.includes(root.namespace) ? 'schematron' : undefined;
  if (/\.sch$/i.test(file.url ?? '')) return 'schematron';
  if (/\.xsd$/i.test(file.url ?? '')) return 'xsd';
  return /\.rng$/i.test(file.url ?? '') || isCompactSyntax(file) ? 'relaxng' : 'dtd';
}

function refusal({ url }: SchemaFile, reason: string): XmlSchemaError {
  const message = `${url === undefined ? 'The file' : `"${url}"`} ${reason}`;
  return new XmlSchemaError(message, url === undefined ? {} : { at: { url } });
}

/** The options that only Schematron has. */
export type RuleOptions = Pick<SchematronOptions, 'phase' | 'onSvrl'>;

interface AnyOptions extends Pick<CompileOptions, 'resolver' | 'limits' | 'strict'>, RuleOptions {
  /** Takes the Schematron rules that a file holds, whatever its language. */
  wantsRules?: boolean | undefined;
}

/** Compiles a DTD, an XSD, a RELAX NG or a Schematron schema, or else several XSDs as one set. */
export function compileAnySchema(files: readonly SchemaFile[], options: AnyOptions = {}): Schema {
  for (const file of files) {
    const language = options.wantsRules ? 'schematron' : languageOf(file);
    if (language === 'xsd') continue;
    if (language === undefined) {
      const roots = `its root is in none of the namespaces ${[XSD_NAMESPACE, RELAXNG_NAMESPACE, SCHEMATRON_NAMESPACES[0]].join(', ')}`;
      throw refusal(file, `is not a DTD, an XSD, a RELAX NG or a Schematron schema: ${roots}`);
    }
    if (files.length > 1) throw refusal(file, 'is not an XSD, and only XSDs can form a set');
    const own = { ...options, url: file.url, encoding: file.encoding };
    if (language === 'schematron') return classOf('schematron').compile(file.content, own);
    return (language === 'dtd' ? Dtd : classOf('relaxng')).compile(file.content, own);
  }
  return classOf('xsd').compile(files, { ...options, encoding: files[0]?.encoding });
}
