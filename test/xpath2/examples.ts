// Expressions with their values on one document. saxon.peers.test.ts has Saxon confirm each.

export const DOCUMENT = `<!DOCTYPE r [<!ATTLIST b id ID #IMPLIED to IDREFS #IMPLIED>]><?go now?><r xmlns:p="urn:p" xml:lang="en-GB" xml:base="http://example.org/x/"><a n="1">one<!--c--><b id="i" to="j k">2.50</b>t<![CDATA[w]]>o</a><a n="2" xml:base="y/z.xml"><b id="j">0.25</b><b id="k" xml:lang="de"/></a><p:c p:n="3" xmlns="urn:d"><d/></p:c></r>`;

export const EXAMPLES = [
  // Numbers
  ['0.1 + 0.2, 0.1e0 + 0.2e0, 9007199254740992 + 1', '0.3|0.30000000000000004|9007199254740993'],
  [
    '1 div 3, 2 div 3, 1 div 3000, 7 idiv -2, -7.5 mod 2',
    '0.333333333333333333|0.666666666666666667|0.000333333333333333|-3|-1.5',
  ],
  ['round(2.5), round(-2.5), round-half-to-even(2.345, 2), round(-0.2e0)', '3|-2|2.34|-0'],
  ['1e6, 1e-7, xs:float(0.1), 123456.5e0, 1e0 div 0', '1.0E6|1.0E-7|0.1|123456.5|INF'],
  ['xs:decimal(0.1e0)', '0.1000000000000000055511151231257827021181583404541015625'],
  ['sum(//b[text()]/xs:decimal(.)), sum(//@n) instance of xs:double, avg((1, 2))', '2.75|true|1.5'],
  ['max((1, 2.5e0)), min(("b", "a")), sum((), ())', '2.5|a'],
  [
    '5 = 1 to 20000000, 5.5 = 1 to 9, 0 > 1 to 9, //@n = 2 to 3, 1 != 1 to 1',
    'true|false|false|true|false',
  ],
  ['1 div 0', 'FOAR0001'],
  ['//b = 1', 'FORG0001'],
  ['xs:byte(128)', 'FORG0001'],
  ['//@n + 1', 'XPTY0004'],
  // Dates
  ['xs:date("2024-01-31") + xs:yearMonthDuration("P1M")', '2024-02-29'],
  [
    'xs:dateTime("2024-03-01T00:00:00Z") - xs:dateTime("2024-02-28T23:00:00.5+01:00")',
    'P1DT1H59M59.5S',
  ],
  ['adjust-time-to-timezone(xs:time("23:00:00Z"), xs:dayTimeDuration("PT2H"))', '01:00:00+02:00'],
  ['"2023-02-29" castable as xs:date, xs:yearMonthDuration("P1Y") * 0', 'false|P0M'],
  // Strings
  ['string-length("a😀"), substring("😀ab", 2, 1), translate("😀ab", "😀aa", "xy")', '2|a|xyb'],
  ['compare("\uFFFD", "😀"), encode-for-uri("a b/é!"), "it""s"', '-1|a%20b%2F%C3%A9%21|it"s'],
  ['xs:hexBinary(xs:base64Binary("/w==")), upper-case("ß")', 'FF|SS'],
  // Regular expressions
  [
    'matches("abab", "^(ab)\\1$"), matches("aB", "^ab$", "i"), matches("b", "[^B]", "i")',
    'true|true|false',
  ],
  [
    'matches("a b", "a \\s b", "x"), matches("e", "[a-z-[aeiou]]"), matches("٣", "\\d")',
    'true|false|true',
  ],
  [
    'matches(codepoints-to-string((97, 10, 98)), "^b$", "m"), matches(codepoints-to-string(10), ".")',
    'true|false',
  ],
  [
    'replace("aaa", "a+?", "b"), replace("ab", "(a)(x)?", "[$2$1$3\\$]"), replace("abc", "b", "$0$0")',
    'bbb|[a$]b|abbc',
  ],
  ['tokenize(",a,,b", ","), count(tokenize("", ","))', '|a||b|0'],
  [
    'for $n in 299 to 302 return matches(string-join(for $i in 1 to $n return "ab", ""), "^(ab){300,301}$")',
    'false|true|true|false',
  ],
  ['replace("a", "b*", "")', 'FORX0003'],
  ['replace("a", "a", "$")', 'FORX0004'],
  ['matches("a", "(a\\1)")', 'FORX0002'],
  ['matches("a", "a", "g")', 'FORX0001'],
  // Nodes
  ['//a[1]/text(), //comment(), /processing-instruction(go)', 'one|two|c|now'],
  ['//b[1]/@id, (//b)[last()]/@id, //b[@id = "k"]/preceding::*[2]/@id', 'i|j|k|i'],
  ['//@p:*, //*:c/name(), //*:d/namespace-uri(), count(//d)', '3|p:c|urn:d|0'],
  ['(//b except //a[1]/b)/@id, (//b intersect //a[1]/*)/@id, //a[1] << //a[2]', 'j|k|i|true'],
  ['//b/position(), //b/last()', '1|2|3|3|3|3'],
  ['id("k i")/@id, id(//@to)/@id, idref("j")/name()', 'i|k|j|k|to'],
  [
    '//b/lang("en"), (//b)[2]/base-uri(), resolve-uri("../q?a", "http://h/a/b/c")',
    'true|true|false|http://example.org/x/y/z.xml|http://h/a/q?a',
  ],
  [
    'count(in-scope-prefixes(//*:d)), //*:d/namespace::p, resolve-QName("e", //*:d) eq QName("urn:d", "e")',
    '3|urn:p|true',
  ],
  [
    '(/) instance of document-node(element(r)), //@n instance of attribute(n, xs:untypedAtomic)+',
    'true|true',
  ],
  [
    'data(//comment()) instance of xs:string, //a[1] instance of element(*, xs:string)',
    'true|false',
  ],
  [
    'deep-equal(//a[1], //a[1]), deep-equal(//a[1], //a[2]), distinct-values((1, 1.0, "1", //@n))',
    'true|false|1|1|2',
  ],
  [
    'count(//@n/following::b), count(//@id/preceding::a), count(//@n/following-sibling::node())',
    '3|1|0',
  ],
  ['//a/(., 1)', 'XPTY0018'],
  ['(1)/a', 'XPTY0019'],
  // Syntax
  ['count(./div div ./div), 4 (: a (: nested :) comment :) - -1, count(for | if)', '0|5|0'],
  ['1 = 1 = 1', 'XPST0003'],
  ['q:a', 'XPST0081'],
  ['$a', 'XPST0008'],
  ['count()', 'XPST0017'],
  // format-number
  [
    'format-number(1234567.885, "#,##0.00"), format-number(0.5, "#.##"), format-number(0, "#")',
    '1,234,567.88|.5|0',
  ],
  [
    'format-number(-3, "00;(00)"), format-number(0.256, "0.0%"), format-number(-1.5e0, "$0.000")',
    '(03)|25.6%|-$1.500',
  ],
  ['format-number(1234567, "##,##,###"), format-number(number("x"), "0")', '12,34,567|NaN'],
];
