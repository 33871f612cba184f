import { readFile } from 'node:fs/promises';
import { parse, resolve } from 'node:path';
import { XmlResourceError } from '../base/errors.js';
import type { AsyncOptions, AsyncResolver, Resolver } from '../base/source.js';
import type { SvrlListener } from '../base/svrl.js';
import type { SchemaFile } from '../grammar/compilation.js';
import { withAsyncResolver } from '../resolve/retry.js';
import { compileAnySchema, languageOf } from '../validate/any-language.js';
import { discard } from '../schema/compile.js';
import type { CompileOptions, Schema } from '../schema/schema.js';
import { fileResolver, type FileResolverOptions } from './file-resolver.js';
import { baseOf, pathOf, type FileLocation } from './paths.js';
import { describeSystemError } from './system-errors.js';

export interface LoadSchemaOptions
  extends Omit<AsyncOptions<CompileOptions>, 'url'>, FileResolverOptions {
  /** Asked first. What it does not find is looked for in the catalogs and on disk. */
  resolver?: AsyncResolver | undefined;
  /** The folders whose files the schema may read. Default: any. */
  roots?: readonly FileLocation[] | undefined;
  /** The phase of a Schematron schema. Default: its `defaultPhase`, or else all its patterns. */
  phase?: string | undefined;
  /** @internal */
  onSvrl?: SvrlListener | undefined;
}

async function readSchema(
  location: FileLocation,
  { encoding, signal }: LoadSchemaOptions,
): Promise<SchemaFile> {
  const path = pathOf(location);
  try {
    return { url: baseOf(location), content: await readFile(path, { signal }), encoding };
  } catch (error) {
    signal?.throwIfAborted();
    const message = `Could not read the schema "${path}": ${describeSystemError(error)}`;
    throw new XmlResourceError(message, { cause: error, at: { url: path } });
  }
}

function orElse(first: AsyncResolver | undefined, second: Resolver): AsyncResolver {
  if (first === undefined) return second;
  // What is no function passes through, for the job to refuse.
  if (typeof first !== 'function') return first;
  return (request) => {
    const answer = first(request);
    const isPromise = typeof answer === 'object' && 'then' in Object(answer);
    return isPromise
      ? Promise.resolve(answer).then((found) => found ?? second(request))
      : (answer ?? second(request));
  };
}

function compileFiles(
  files: readonly SchemaFile[],
  locations: readonly FileLocation[],
  options: LoadSchemaOptions,
): Promise<Schema> {
  const { limits, strict, phase, onSvrl, signal } = options;
  const roots = options.roots ?? locations.map((each) => parse(resolve(pathOf(each))).root);
  return withAsyncResolver(
    { resolver: orElse(options.resolver, fileResolver({ ...options, roots })), signal },
    (resolver) => compileAnySchema(files, { resolver, limits, strict, phase, onSvrl }),
    discard,
  );
}

/**
 * Loads a DTD, an XSD, a RELAX NG or a Schematron schema, whichever the file holds, or several XSDs
 * as one set. It follows the schema's references to local files, directly and through catalogs.
 *
 * @throws XmlResourceError if the file cannot be read, and XmlSchemaError if it does not compile.
 */
export async function loadSchema(
  path: FileLocation | readonly FileLocation[],
  options: LoadSchemaOptions = {},
): Promise<Schema> {
  const locations = [path].flat();
  const files = await Promise.all(locations.map((each) => readSchema(each, options)));
  return compileFiles(files, locations, options);
}

/** The XSDs among the files as one set, and then each of the others. */
export async function loadSchemas(
  locations: readonly FileLocation[],
  options: LoadSchemaOptions,
): Promise<Schema[]> {
  const files = await Promise.all(locations.map((each) => readSchema(each, options)));
  const xsds = files.filter((file) => languageOf(file) === 'xsd');
  const others = files.filter((file) => !xsds.includes(file)).map((file) => [file]);
  const schemas: Schema[] = [];
  try {
    for (const group of xsds.length > 0 ? [xsds, ...others] : others)
      schemas.push(await compileFiles(group, locations, options));
  } catch (error) {
    schemas.forEach(discard);
    throw error;
  }
  return schemas;
}
