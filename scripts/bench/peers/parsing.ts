// From bytes to a tree or a verdict.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as wasm from 'libxml2-wasm';
import { xmlRegisterFsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import { root } from '../../build/shell.js';
import { timed, type Case, type Contender, type Row } from './contest.js';
import { docBookArticle, docBookSchema } from './docbook.js';
import { billOfMaterials, message, realFiles, type Sample } from './documents.js';
import { realCase } from './real-cases.js';
import { libxmljs2, xmlwrap } from './libraries.js';

const CONTENT = 'concat(count(//*), " elements, text of ", string-length(/*))';
const CYCLONEDX = join(
  root,
  'node_modules/@cyclonedx/cyclonedx-library/res/schema/bom-1.6.SNAPSHOT.xsd',
);

function parsers({ bytes }: Sample): Record<string, Contender> {
  return {
    xmlwrap: timed((isChecked) => {
      const doc = xmlwrap.parse(bytes);
      const content = isChecked && doc.evaluate(CONTENT);
      doc.dispose();
      return content;
    }),
    'libxml2-wasm': timed((isChecked) => {
      const doc = wasm.XmlDocument.fromBuffer(bytes);
      const content = isChecked && doc.eval(CONTENT);
      doc.dispose();
      return content;
    }),
  };
}

function withStranger(bytes: Buffer): Buffer {
  const end = bytes.lastIndexOf('</');
  return Buffer.concat([bytes.subarray(0, end), Buffer.from('<stranger/>'), bytes.subarray(end)]);
}

/** The verdict on each sample, and when checked also on a copy with an element that is not allowed. */
function judge(samples: readonly Sample[], isValid: (bytes: Buffer) => boolean): Contender {
  return timed((isChecked) => {
    for (const { bytes } of samples)
      if (!isValid(bytes)) throw new Error('a valid document was refused');
    return isChecked && samples.some(({ bytes }) => isValid(withStranger(bytes)));
  });
}

function isValidInWasm(bytes: Buffer, validate: (doc: wasm.XmlDocument) => void): boolean {
  const doc = wasm.XmlDocument.fromBuffer(bytes);
  try {
    validate(doc);
    return true;
  } catch (error) {
    if (error instanceof wasm.XmlValidateError) return false;
    throw error;
  } finally {
    doc.dispose();
  }
}

/** Both read the DTD anew for each document. */
function dtdCase(sample: Sample): Case[] {
  const doctype = /^<!DOCTYPE \S+ (?:SYSTEM "(.+?)")?/m.exec(sample.bytes.toString());
  if (!doctype) return [];
  const external = doctype[1] && readFileSync(join(dirname(sample.path ?? ''), doctype[1]));
  const options = external ? { resolver: () => external } : {};
  const validateInWasm = (doc: wasm.XmlDocument): void => {
    const dtd = external ? wasm.XmlDtd.fromBuffer(external) : doc.dtd;
    if (!dtd) throw new Error('libxml2-wasm found no DTD');
    const validator = new wasm.DtdValidator(dtd);
    try {
      validator.validate(doc);
    } finally {
      validator.dispose();
    }
  };
  const contenders = {
    xmlwrap: judge([sample], (bytes) => xmlwrap.validate(bytes, options).valid),
    'libxml2-wasm': judge([sample], (bytes) => isValidInWasm(bytes, validateInWasm)),
  };
  return [{ name: sample.name, contenders }];
}

function ourXsdJudge(url: string, samples: readonly Sample[]): Contender {
  const schema = xmlwrap.Xsd.compile(readFileSync(url), {
    url,
    resolver: (file) => readFileSync(file.url),
  });
  return judge(samples, (bytes) => xmlwrap.validate(bytes, { schema }).valid);
}

/** The schema is compiled beforehand. */
function xsdCase(name: string, url: string, samples: readonly Sample[]): Case {
  const validator = wasm.XsdValidator.fromDoc(
    wasm.XmlDocument.fromBuffer(readFileSync(url), { url }),
  );
  const theirs = judge(samples, (bytes) => isValidInWasm(bytes, (doc) => validator.validate(doc)));
  return { name, contenders: { xmlwrap: ourXsdJudge(url, samples), 'libxml2-wasm': theirs } };
}

async function xsdCases(): Promise<Case[]> {
  xmlRegisterFsInputProviders();
  const ubl = await realCase('ubl');
  const invoices = ubl.documents.map((path) => ({ name: path, bytes: readFileSync(path) }));
  return [
    xsdCase('5 MB CycloneDX BOM', CYCLONEDX, [billOfMaterials(6200)]),
    xsdCase(`${invoices.length} UBL invoices, one with 3 MB of Base64`, ubl.schema, invoices),
    xsdCase('500 KB DocBook article', await docBookSchema('xsd'), [docBookArticle(400)]),
  ];
}

/** The API of libxmljs2 compiles the schema for each document. */
async function nativeXsdCases(): Promise<Case[]> {
  const samples = [billOfMaterials(6200)];
  const native = await libxmljs2();
  const schema = native.parseXml(readFileSync(CYCLONEDX), { baseUrl: CYCLONEDX });
  const contenders = {
    xmlwrap: ourXsdJudge(CYCLONEDX, samples),
    libxmljs2: judge(samples, (bytes) => native.parseXml(bytes).validate(schema)),
  };
  return [{ name: '5 MB CycloneDX BOM', contenders }];
}

export const PARSING: Record<string, Row> = {
  parse: {
    title: 'Parse bytes to a tree and dispose',
    targets: { 'libxml2-wasm': 1.7, libxmljs2: 1 },
    needsOwnProcesses: true,
    async cases() {
      const native = await libxmljs2();
      return (await realFiles()).map((sample) => ({
        name: sample.name,
        contenders: {
          ...parsers(sample),
          libxmljs2: timed((isChecked) => {
            const doc = native.parseXml(sample.bytes);
            return isChecked && doc.get(CONTENT);
          }),
        },
      }));
    },
  },
  message: {
    title: 'Parse a 1 KB message and dispose',
    targets: { 'libxml2-wasm': 2.5 },
    unit: 'µs',
    cases: () => [{ name: 'SOAP order', contenders: parsers(message()) }],
  },
  dtd: {
    title: 'Bytes to DTD verdict',
    targets: { 'libxml2-wasm': 1.7 },
    cases: async () => (await realFiles()).flatMap(dtdCase),
  },
  xsd: {
    title: 'Bytes to XSD verdict',
    targets: { 'libxml2-wasm': 2.5 },
    cases: xsdCases,
  },
  'xsd-native': {
    title: 'Bytes to XSD verdict, beside the native binding',
    targets: { libxmljs2: 1 },
    needsOwnProcesses: true,
    cases: nativeXsdCases,
  },
};
