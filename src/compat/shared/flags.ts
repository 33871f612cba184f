// libxml2's option bits. They are part of its binary interface, and libxmljs exports them.

/** The options of the XML parser. */
export enum XMLParseFlags {
  XML_PARSE_RECOVER = 1 << 0,
  XML_PARSE_NOENT = 1 << 1,
  XML_PARSE_DTDLOAD = 1 << 2,
  XML_PARSE_DTDATTR = 1 << 3,
  XML_PARSE_DTDVALID = 1 << 4,
  XML_PARSE_NOERROR = 1 << 5,
  XML_PARSE_NOWARNING = 1 << 6,
  XML_PARSE_PEDANTIC = 1 << 7,
  XML_PARSE_NOBLANKS = 1 << 8,
  XML_PARSE_SAX1 = 1 << 9,
  XML_PARSE_XINCLUDE = 1 << 10,
  XML_PARSE_NONET = 1 << 11,
  XML_PARSE_NODICT = 1 << 12,
  XML_PARSE_NSCLEAN = 1 << 13,
  XML_PARSE_NOCDATA = 1 << 14,
  XML_PARSE_NOXINCNODE = 1 << 15,
  XML_PARSE_COMPACT = 1 << 16,
  XML_PARSE_OLD10 = 1 << 17,
  XML_PARSE_NOBASEFIX = 1 << 18,
  XML_PARSE_HUGE = 1 << 19,
  XML_PARSE_OLDSAX = 1 << 20,
  XML_PARSE_IGNORE_ENC = 1 << 21,
  XML_PARSE_BIG_LINES = 1 << 22,
}

/** The options of the HTML parser. */
export enum HTMLParseFlags {
  HTML_PARSE_RECOVER = 1 << 0,
  HTML_PARSE_NODEFDTD = 1 << 2,
  HTML_PARSE_NOERROR = 1 << 5,
  HTML_PARSE_NOWARNING = 1 << 6,
  HTML_PARSE_PEDANTIC = 1 << 7,
  HTML_PARSE_NOBLANKS = 1 << 8,
  HTML_PARSE_NONET = 1 << 11,
  HTML_PARSE_NOIMPLIED = 1 << 13,
  HTML_PARSE_COMPACT = 1 << 16,
  HTML_PARSE_IGNORE_ENC = 1 << 21,
}

/** The options of `toString`. */
export enum XMLSaveFlags {
  XML_SAVE_FORMAT = 1 << 0,
  XML_SAVE_NO_DECL = 1 << 1,
  XML_SAVE_NO_EMPTY = 1 << 2,
  XML_SAVE_NO_XHTML = 1 << 3,
  XML_SAVE_XHTML = 1 << 4,
  XML_SAVE_AS_XML = 1 << 5,
  XML_SAVE_AS_HTML = 1 << 6,
  XML_SAVE_WSNONSIG = 1 << 7,
}
