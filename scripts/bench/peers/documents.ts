// The inputs of the benchmarks: real files from Debian, and documents made here.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { debianPackage } from '../../build/apt.js';

export interface Sample {
  readonly name: string;
  readonly bytes: Buffer;
  /** The file, for a real one. */
  readonly path?: string;
}

const REAL_FILES = {
  'libgirepository1.0-dev': 'usr/share/gir-1.0/Gio-2.0.gir',
  'shared-mime-info': 'usr/share/mime/packages/freedesktop.org.xml',
  'iso-codes': 'usr/share/xml/iso-codes/iso_639-3.xml',
  'unicode-cldr-core': 'usr/share/unicode/cldr/common/main/ru.xml',
};

export async function realFiles(): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const [name, file] of Object.entries(REAL_FILES)) {
    const path = join(await debianPackage(name), file);
    samples.push({ name: basename(file), bytes: readFileSync(path), path });
  }
  return samples;
}

const repeat = (count: number, make: (index: string) => string): string =>
  Array.from({ length: count }, (_, index) => make(String(index))).join('');

/** An order in a SOAP envelope, of about 1 KB. */
export function message(): Sample {
  const item = (index: string): string => `
        <item sku="A-10${index}" quantity="2">
          <description>Stainless hinge, size ${index}</description>
          <price currency="EUR">1${index}.95</price>
        </item>`;
  const text = `<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://www.w3.org/2003/05/soap-envelope">
  <soap:Body>
    <order xmlns="urn:example:orders" id="20417" placed="2024-03-18T09:30:00Z">
      <customer id="c-881">
        <name>Renée Fischer &amp; Sons</name>
        <email>orders@example.org</email>
      </customer>
      <items>${repeat(4, item)}
      </items>
    </order>
  </soap:Body>
</soap:Envelope>
`;
  return { name: '1 KB message', bytes: Buffer.from(text) };
}

/** A CycloneDX 1.6 bill of materials, in which a component takes about 800 bytes. */
export function billOfMaterials(count: number): Sample {
  const component = (index: string): string => `
    <component type="library" bom-ref="pkg:npm/package-${index}@1.${index}.0">
      <author>Author ${index}</author>
      <name>package-${index}</name>
      <version>1.${index}.0</version>
      <description>A library that does one small job, number ${index} of its kind</description>
      <scope>required</scope>
      <hashes>
        <hash alg="SHA-256">${index.padStart(64, 'c0ffee')}</hash>
      </hashes>
      <licenses>
        <license>
          <id>${['MIT', 'Apache-2.0', 'ISC', 'BSD-3-Clause'][Number(index) % 4] ?? ''}</id>
        </license>
      </licenses>
      <purl>pkg:npm/package-${index}@1.${index}.0</purl>
      <externalReferences>
        <reference type="vcs">
          <url>https://example.org/package-${index}.git</url>
        </reference>
      </externalReferences>
    </component>`;
  const text = `<?xml version="1.0" encoding="UTF-8"?>
<bom xmlns="http://cyclonedx.org/schema/bom/1.6" version="1">
  <components>${repeat(count, component)}
  </components>
</bom>
`;
  return { name: 'CycloneDX BOM', bytes: Buffer.from(text) };
}

/** What the benchmarks of building and writing turn into XML. */
export const RECORDS = Array.from({ length: 20_000 }, (_, index) => ({
  id: String(index),
  name: `Hinge no. ${index}${index % 10 === 0 ? ', nuts & bolts' : ''}`,
  price: (index / 7).toFixed(2),
}));
