// RELAX NG: read (either syntax) → simplify → check → derivatives.
import type { Compilation, SchemaFile } from '../grammar/compilation.js';
import type { OpenValidator } from '../grammar/events.js';
import { explainOverflow } from './nesting.js';
import { readSchema } from './read/reader.js';
import { checkRestrictions } from './restrictions.js';
import { simplify } from './simplify.js';
import { Automaton } from './validate/automaton.js';
import { build } from './validate/build.js';
import { Validator } from './validate/validator.js';

export { readSchemaFiles } from './read/files.js';

function compile(file: SchemaFile, compilation: Compilation): Automaton | undefined {
  const isSound = (): boolean => !compilation.hasErrors;
  const written = readSchema(file, compilation);
  if (!written || !isSound()) return undefined;
  const simplified = simplify(written, compilation);
  if (isSound()) checkRestrictions(simplified, compilation);
  return isSound() ? new Automaton(build(simplified, compilation)) : undefined;
}

/** `undefined` after an error, which has then been reported. */
export function compileRelaxNg(
  file: SchemaFile,
  compilation: Compilation,
): OpenValidator | undefined {
  try {
    return opener(compile(file, compilation));
  } catch (error) {
    throw explainOverflow(error);
  }
}

/** Apart from the compiler, so that the schema keeps nothing of its files alive. */
function opener(automaton: Automaton | undefined): OpenValidator | undefined {
  return automaton && ((reading) => new Validator(automaton, reading));
}
