<Invoice xmlns="urn:oasis:names:specification:ubl:schema:xsd:Invoice-2"
    xmlns:cac="urn:oasis:names:specification:ubl:schema:xsd:CommonAggregateComponents-2"
    xmlns:cbc="urn:oasis:names:specification:ubl:schema:xsd:CommonBasicComponents-2">
  <cac:TaxTotal><cbc:TaxAmount currencyID="EUR">0.63</cbc:TaxAmount></cac:TaxTotal>
  <cac:LegalMonetaryTotal>
    <cbc:LineExtensionAmount currencyID="EUR">3.30</cbc:LineExtensionAmount>
    <cbc:PayableAmount currencyID="EUR">3.94</cbc:PayableAmount>
  </cac:LegalMonetaryTotal>
  <cac:InvoiceLine><cbc:LineExtensionAmount currencyID="EUR">1.10</cbc:LineExtensionAmount></cac:InvoiceLine>
  <cac:InvoiceLine><cbc:LineExtensionAmount currencyID="EUR">2.20</cbc:LineExtensionAmount></cac:InvoiceLine>
</Invoice>
