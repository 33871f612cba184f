<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <title>Totals of an invoice</title>
  <ns prefix="cac" uri="urn:oasis:names:specification:ubl:schema:xsd:CommonAggregateComponents-2"/>
  <ns prefix="cbc" uri="urn:oasis:names:specification:ubl:schema:xsd:CommonBasicComponents-2"/>
  <ns prefix="xs" uri="http://www.w3.org/2001/XMLSchema"/>

  <phase id="amounts"><active pattern="totals"/></phase>

  <pattern id="advice">
    <rule context="/*">
      <assert id="DUE" flag="warning" test="cbc:DueDate">An invoice should have a due date.</assert>
    </rule>
  </pattern>

  <pattern id="totals">
    <rule context="cac:LegalMonetaryTotal">
      <let name="net" value="sum(../cac:InvoiceLine/xs:decimal(cbc:LineExtensionAmount))"/>
      <let name="gross" value="$net + sum(../cac:TaxTotal/xs:decimal(cbc:TaxAmount))"/>
      <assert id="NET" test="every $each in (cbc:LineExtensionAmount, cbc:TaxExclusiveAmount) satisfies xs:decimal($each) = $net">
        The lines add up to <value-of select="format-number($net, '0.00')"/>.
      </assert>
      <assert id="GROSS" test="every $each in (cbc:TaxInclusiveAmount, cbc:PayableAmount) satisfies xs:decimal($each) = $gross">
        The amount with tax is <value-of select="format-number($gross, '0.00')"/>.
      </assert>
    </rule>
  </pattern>
</schema>
