// What only a new process can show: the cost of starting, and the peak of memory.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../../build/shell.js';
import { javaProgram } from '../../peers/java.js';
import { median, type Contender, type Row } from './contest.js';
import { message, realFiles } from './documents.js';
import { realCase } from './real-cases.js';

/** Modules that parse `bytes` into `doc`. Within its own folder, 'xmlwrap' names dist/. */
const PARSES = {
  xmlwrap: `import { parse } from 'xmlwrap'; const doc = parse(bytes);`,
  'libxml2-wasm': `import { XmlDocument } from 'libxml2-wasm'; const doc = XmlDocument.fromBuffer(bytes);`,
};

/** The same in CommonJS, which then pass `doc` to `use`. libxml2-wasm cannot be required. */
const REQUIRES = {
  xmlwrap: `use(require('xmlwrap').parse(bytes));`,
  'libxml2-wasm': `import('libxml2-wasm').then(({ XmlDocument }) => use(XmlDocument.fromBuffer(bytes)));`,
};

type Format = 'module' | 'commonjs';

const eachLibrary = (
  make: (parse: string) => Contender,
  parses = PARSES,
): Record<string, Contender> =>
  Object.fromEntries(Object.entries(parses).map(([name, parse]) => [name, make(parse)]));

function outputOf(program: string, format: Format = 'module'): string {
  const args = [`--input-type=${format}`, '--eval', program];
  return execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8' });
}

function starter(parse: string, format: Format): Contender {
  const empty = `const bytes = Buffer.from(${JSON.stringify(message().bytes.toString())});`;
  const millisecondsOf = (program: string): number => {
    const start = performance.now();
    outputOf(`${empty} const use = () => {}; ${program}`, format);
    return performance.now() - start;
  };
  const added = (): number => millisecondsOf(parse) - millisecondsOf('');
  return {
    check: () =>
      outputOf(`${empty} const use = (doc) => console.log(doc.root.line); ${parse}`, format),
    sample: () => median([added(), added(), added()]),
  };
}

/** The file's root element, over and over, within another. */
function hoarder(path: string, parse: string): Contender {
  const program = `
    import { readFileSync } from 'node:fs';
    const file = readFileSync(${JSON.stringify(path)});
    const body = file.subarray(file.indexOf('<repository'));
    const copies = Array(Math.ceil(100e6 / body.length)).fill(body);
    const bytes = Buffer.concat([Buffer.from('<all>'), ...copies, Buffer.from('</all>')]);
    ${parse}`;
  return {
    check: () =>
      outputOf(
        `${program} console.log((doc.evaluate ?? doc.eval).call(doc, 'count(/all/*/*/*)'));`,
      ),
    sample: () =>
      Number(outputOf(`${program} console.log(process.resourceUsage().maxRSS * 1024 / 1e6);`)),
  };
}

/** The command fails unless every document is valid. */
function validator(command: string, args: readonly string[]): Contender {
  const sample = (): number => {
    const start = performance.now();
    execFileSync(command, args, { stdio: 'pipe' });
    return performance.now() - start;
  };
  return { check: () => sample() > 0, sample };
}

export const PROCESSES: Record<string, Row> = {
  netex: {
    title: 'Compile an XSD and validate, as a command',
    targets: { Xerces: 1 },
    async cases() {
      const { schema, documents } = await realCase('netex');
      const ours = [join(root, 'dist/cli.cjs'), 'validate', '--schema'];
      const contenders = {
        xmlwrap: validator(process.execPath, [...ours, schema, ...documents]),
        Xerces: validator('java', [
          ...(await javaProgram('Xerces', 'xerces')),
          schema,
          ...documents,
        ]),
      };
      return [{ name: `NeTEx and ${documents.length} samples`, contenders }];
    },
  },
  start: {
    title: 'Import and first parse, over an empty process',
    targets: { 'libxml2-wasm': 3 },
    cases: () => [
      {
        name: 'SOAP order',
        contenders: eachLibrary((parse) => starter(`${parse} use(doc);`, 'module')),
      },
    ],
  },
  require: {
    title: 'Require and first parse, over an empty process',
    targets: { 'libxml2-wasm': 3 },
    cases: () => [
      {
        name: 'SOAP order',
        contenders: eachLibrary((parse) => starter(parse, 'commonjs'), REQUIRES),
      },
    ],
  },
  memory: {
    title: 'Peak memory for a 100 MB document',
    targets: { 'libxml2-wasm': 1 },
    unit: 'MB',
    async cases() {
      const { name, path = '' } = (await realFiles())[0] ?? { name: '' };
      const contenders = eachLibrary((parse) => hoarder(path, parse));
      return [{ name: `${name}, repeated`, contenders }];
    },
  },
};
