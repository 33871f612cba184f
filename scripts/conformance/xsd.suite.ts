// The W3C's XSD 1.0 suite, and UBL and NeTEx.
import { runSchemaCases } from './schema-cases.js';
import type { Suite } from './tally.js';

function documents(reason: string, id: string, files: readonly string[]): Record<string, string> {
  return Object.fromEntries(files.map((file) => [`${id} ${file}`, reason]));
}

const gDay = (group: string, test: number, numbers: readonly number[]): Record<string, string> => {
  const id = `SV-${group}-atomic-gDay-maxInclusive-${test}`;
  const files = numbers.map(
    (each) => `nistData/atomic/gDay/Schema+Instance/NISTXML-${id}-${each}.xml`,
  );
  return documents('The suite contradicts the order of days.', id, files);
};

const HINTED = 'It is valid only with further schemas, which its xsi:schemaLocation names.';
const RESTRICTION =
  'By rcase-RecurseAsIfGroup, a repeated element does not restrict a repeated choice of single ones.';

const KNOWN = {
  anyURI_a006_1341:
    'It only includes a file that does not exist, and we refuse what can judge nothing.',
};

/** Xerces contradicts the suite on these too. */
const DISPUTED = {
  ...documents(HINTED, 'attgD034', ['msData/attributeGroup/attgD034.xml']),
  ...documents(HINTED, 'ctL021', ['msData/complexType/ctL021.xml']),
  ...documents(HINTED, 'schA1', ['msData/schema/schA1.xml']),
  ...documents(RESTRICTION, 'particlesZ001', ['msData/particles/particlesZ001.xml']),
  ...gDay('II', 2, [2, 3, 4]),
  ...gDay('IV', 3, [2, 3, 4, 5]),
  particlesZ001: RESTRICTION,
};

export const run: Suite = async (shared) => [
  ...(await runSchemaCases(shared, 'xsd', { known: KNOWN, disputed: DISPUTED })),
  ...(await runSchemaCases(shared, 'real', { only: ['ubl', 'netex'] })),
];
