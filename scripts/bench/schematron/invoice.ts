// UBL invoices that meet EN 16931, with their amounts worked out in whole cents.

export interface Line {
  readonly quantity: bigint;
  /** In cents. */
  readonly price: bigint;
  /** The VAT, in per cent. */
  readonly rate: bigint;
}

/** The totals that can be made wrong. */
export const TOTALS = [
  'LineExtensionAmount',
  'TaxExclusiveAmount',
  'TaxInclusiveAmount',
  'PayableAmount',
  'TaxAmount',
] as const;

export type Total = (typeof TOTALS)[number];

const UBL = 'urn:oasis:names:specification:ubl:schema:xsd';
const VAT = '<cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme>';

const sum = (values: readonly bigint[]): bigint => values.reduce((a, b) => a + b, 0n);
const netOf = ({ quantity, price }: Line): bigint => quantity * price;

function amount(name: string, cents: bigint): string {
  const digits = String(cents).padStart(3, '0');
  return `<cbc:${name} currencyID="EUR">${digits.slice(0, -2)}.${digits.slice(-2)}</cbc:${name}>`;
}

const category = (name: string, rate: bigint): string =>
  `<cac:${name}><cbc:ID>S</cbc:ID><cbc:Percent>${rate}</cbc:Percent>${VAT}</cac:${name}>`;

const party = (role: string, name: string): string => `<cac:${role}><cac:Party>
    <cac:PostalAddress><cac:Country><cbc:IdentificationCode>DE</cbc:IdentificationCode></cac:Country></cac:PostalAddress>
    <cac:PartyTaxScheme><cbc:CompanyID>DE123456789</cbc:CompanyID>${VAT}</cac:PartyTaxScheme>
    <cac:PartyLegalEntity><cbc:RegistrationName>${name}</cbc:RegistrationName></cac:PartyLegalEntity>
  </cac:Party></cac:${role}>`;

const lineOf = (line: Line, index: number): string => `
  <cac:InvoiceLine>
    <cbc:ID>${index + 1}</cbc:ID>
    <cbc:InvoicedQuantity unitCode="EA">${line.quantity}</cbc:InvoicedQuantity>
    ${amount('LineExtensionAmount', netOf(line))}
    <cac:Item><cbc:Name>Item ${index + 1}</cbc:Name>${category('ClassifiedTaxCategory', line.rate)}</cac:Item>
    <cac:Price>${amount('PriceAmount', line.price)}</cac:Price>
  </cac:InvoiceLine>`;

/** The total `wrong` is a cent too high. */
export function invoiceOf(lines: readonly Line[], wrong?: Total): string {
  const total = (name: Total, cents: bigint): string =>
    amount(name, cents + BigInt(name === wrong));
  const groups = [...new Set(lines.map(({ rate }) => rate))].map((rate) => {
    const base = sum(lines.filter((each) => each.rate === rate).map(netOf));
    return { rate, base, tax: (base * rate + 50n) / 100n };
  });
  const subtotals = groups.map(
    ({ rate, base, tax }) =>
      `<cac:TaxSubtotal>${amount('TaxableAmount', base)}${amount('TaxAmount', tax)}${category('TaxCategory', rate)}</cac:TaxSubtotal>`,
  );
  const [net, tax] = [sum(lines.map(netOf)), sum(groups.map((each) => each.tax))];
  return `<Invoice xmlns="${UBL}:Invoice-2" xmlns:cac="${UBL}:CommonAggregateComponents-2" xmlns:cbc="${UBL}:CommonBasicComponents-2">
  <cbc:CustomizationID>urn:cen.eu:en16931:2017</cbc:CustomizationID>
  <cbc:ID>1</cbc:ID>
  <cbc:IssueDate>2024-03-01</cbc:IssueDate>
  <cbc:DueDate>2024-03-31</cbc:DueDate>
  <cbc:InvoiceTypeCode>380</cbc:InvoiceTypeCode>
  <cbc:DocumentCurrencyCode>EUR</cbc:DocumentCurrencyCode>
  ${party('AccountingSupplierParty', 'Seller')}
  ${party('AccountingCustomerParty', 'Buyer')}
  <cac:TaxTotal>${total('TaxAmount', tax)}${subtotals.join('')}</cac:TaxTotal>
  <cac:LegalMonetaryTotal>
    ${total('LineExtensionAmount', net)}${total('TaxExclusiveAmount', net)}
    ${total('TaxInclusiveAmount', net + tax)}${total('PayableAmount', net + tax)}
  </cac:LegalMonetaryTotal>${lines.map(lineOf).join('')}
</Invoice>`;
}
