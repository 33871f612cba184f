// Real schemas give the verdicts of libxml2-wasm, on good documents and broken ones.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as peer from 'libxml2-wasm';
import { describe, expect, onTestFinished, test } from 'vitest';
import { debianPackage } from '../../scripts/build/apt.js';
import { parse, validate, validateAsync } from '../../src/index.js';
import { loadSchema } from '../../src/node/load-schema.js';
import { folderWith, projectPath } from '../support/fixtures.js';
import { peerErrors } from '../support/schemas.js';

/** Under an XSD, the peer does not look up references to IDs, and skips what is no Base64. */
const isMissedByPeer = (code, text) => code === 536 || text.includes('Certificate>? %');

const sample = (name) => readFileSync(projectPath(`test/schema/fixtures/${name}`), 'utf8');

/** The peer finds each file by its name in one of `folders`. */
function peerValidator(Validator, path, folders) {
  const find = (url) =>
    folders.flatMap((folder) => {
      try {
        return [readFileSync(join(folder, basename(url)))];
      } catch {
        return [];
      }
    })[0];
  const open: any[] = [];
  peer.xmlRegisterInputProvider({
    match: (url) => find(url) !== undefined,
    open: (url) => open.push(find(url)),
    read(handle, buffer) {
      const count = open[handle - 1].copy(buffer);
      open[handle - 1] = open[handle - 1].subarray(count);
      return count;
    },
    close: () => true,
  });
  const doc = peer.XmlDocument.fromBuffer(readFileSync(path), { url: path });
  const validator = Validator.fromDoc(doc);
  peer.xmlCleanupInputProvider();
  onTestFinished(() => {
    validator.dispose();
    doc.dispose();
  });
  return validator;
}

/** Every document that one small change to one line makes, as long as it stays well-formed. */
function* brokenForms(text) {
  const lines = text.split('\n');
  const changes = [
    () => '',
    (line) => `${line}\n${line}`,
    (line) => `${line} stray &amp; text`,
    (line) => line.replace(/(<\/?[\w:]+)/g, '$1x'),
    (line) => line.replace(/<[\w:]+/, '$& bogus="1"'),
    (line) => line.replace(/ (?!xmlns)[\w:-]+="[^"]*"/, ''),
    (line) => line.replace(/( (?!xmlns)[\w:-]+)="[^"]*"/g, '$1="? %"'),
    (line) => line.replace(/>[^<]+</, '>? %<'),
    (line) => line.replace(/>[^<]+</, '><bogus/><'),
  ];
  for (const [i, line] of lines.entries())
    for (const change of changes) {
      const broken = lines.with(i, change(line)).join('\n');
      try {
        peer.XmlDocument.fromString(broken).dispose();
      } catch {
        continue;
      }
      if (broken !== text) yield broken;
    }
}

async function* inPieces(text) {
  for (let at = 0; at < text.length; at += 61) yield text.slice(at, at + 61);
}

async function expectAgreement(schema, theirs, text) {
  expect(validate(text, { schema }).diagnostics).toEqual([]);
  expect(peerErrors(theirs, text)).toEqual([]);
  let invalid = 0;
  for (const broken of brokenForms(text)) {
    const report = validate(broken, { schema });
    const ours = report.diagnostics.filter(
      ({ code }) => schema.type !== 'xsd' || !isMissedByPeer(code, broken),
    );
    expect(ours.length > 0, broken).toBe(peerErrors(theirs, broken).length > 0);
    expect(report.diagnostics.filter(({ path }) => !path)).toEqual([]);
    const doc = parse(broken);
    expect(doc.validate(schema)).toEqual(report);
    doc.dispose();
    expect(await validateAsync(inPieces(broken), { schema })).toEqual(report);
    invalid += Number(!report.valid);
  }
  expect(invalid).toBeGreaterThan(50);
}

describe('DocBook 5', () => {
  test.each([
    ['rng', peer.RelaxNGValidator],
    ['xsd', peer.XsdValidator],
  ])('as %s', async (kind, Validator) => {
    const folder = join(
      await debianPackage('docbook5-xml'),
      `usr/share/xml/docbook/schema/${kind}/5.0`,
    );
    const path = join(folder, `docbook.${kind}`);
    const theirs = peerValidator(Validator, path, [folder]);
    await expectAgreement(await loadSchema(path), theirs, sample('docbook.xml'));
  });
});

test('SAML 2.0 metadata, whose catalogs map namespaces', async () => {
  const saml = join(await debianPackage('opensaml-schemas'), 'usr/share/xml/opensaml');
  const tooling = join(await debianPackage('xmltooling-schemas'), 'usr/share/xml/xmltooling');
  // The catalogs name the places where the packages are installed.
  const moved = (path) =>
    readFileSync(path, 'utf8')
      .replaceAll('/usr/share/xml/opensaml', saml)
      .replaceAll('/usr/share/xml/xmltooling', tooling);
  const folder = folderWith({
    'saml.xml': moved(join(saml, 'saml20-catalog.xml')),
    'tooling.xml': moved(join(tooling, 'catalog.xml')),
  });
  const path = join(saml, 'saml-schema-metadata-2.0.xsd');
  const catalogs = [join(folder, 'saml.xml'), join(folder, 'tooling.xml')];
  const schema = await loadSchema(path, { catalogs, systemCatalogs: false });
  expect(schema).toMatchObject({ diagnostics: [] });
  await expectAgreement(
    schema,
    peerValidator(peer.XsdValidator, path, [saml, tooling]),
    sample('saml.xml'),
  );
  await expect(loadSchema(path, { systemCatalogs: false })).rejects.toThrow(
    /xmldsig-core-schema\.xsd/,
  );
});

test('CycloneDX 1.6', async () => {
  const folder = projectPath('node_modules/@cyclonedx/cyclonedx-library/res/schema');
  const path = join(folder, 'bom-1.6.SNAPSHOT.xsd');
  const theirs = peerValidator(peer.XsdValidator, path, [folder]);
  await expectAgreement(await loadSchema(path), theirs, sample('bom.xml'));
});
