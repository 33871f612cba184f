import { Kind } from '../../engine/compat/kinds.js';
import { HTMLParseFlags, type XMLParseFlags, type XMLSaveFlags } from '../shared/flags.js';

/** What libxmljs leaves without a type, so that programs assign it to types of their own. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as libxmljs declares it
export type Untyped = any;

/** What `type()` gives. */
export type XMLNodeType =
  | 'node'
  | 'element'
  | 'attribute'
  | 'text'
  | 'cdata'
  | 'entity_ref'
  | 'entity'
  | 'pi'
  | 'comment'
  | 'document'
  | 'document_type'
  | 'document_frag'
  | 'notation'
  | 'html_document'
  | 'dtd'
  | 'element_decl'
  | 'attribute_decl'
  | 'entity_decl'
  | 'namespace_decl'
  | 'xinclude_start'
  | 'xinclude_end'
  | 'docb_document';

export interface XMLStructuredErrorData {
  domain: number;
  code: number;
  message: string;
  level: number;
  column: number;
  file: string;
  line: number;
  str1: string;
  str2: string;
  str3: string;
  int1?: number | undefined;
}

/** What `parseXml` throws. The errors in lists have the same fields, but are plain `Error`s. */
export class XMLStructuredError extends Error {
  declare domain: number;
  declare code: number;
  declare level: number;
  declare column: number;
  declare file: string;
  declare line: number;
  declare str1: string;
  declare str2: string;
  declare str3: string;
  declare int1?: number;

  constructor(error: XMLStructuredErrorData) {
    super();
    const { domain, code, message, level, column, file, line, str1, str2, str3, int1 } = error;
    Object.assign(this, {
      domain,
      code,
      message,
      level,
      column,
      file,
      line,
      str1,
      str2,
      str3,
      int1,
    });
  }
}

export type StructuredErrorCallback = (errors: XMLStructuredError[]) => unknown;
export type GenericErrorCallback = (errors: string[]) => unknown;

export interface XMLParseOptions {
  /** The path or `file:` URL that references start from. Default: the working folder. */
  baseUrl?: string;
  /** `baseUrl`, for `parseXmlAsync`. */
  url?: string;
  /** The encoding of a Buffer. */
  encoding?: string;
  /** Gives whatever tree there is of a document that is not well-formed. */
  recover?: boolean;
  /** The network is never used. */
  nonet?: boolean;
  preserveCDATA?: boolean;
  /** `false` drops whitespace between elements. `true` also does what `dtdattr` does. */
  preserveWhitespace?: boolean;
  /** Replaces references to entities with their content, and reads external entities from disk. */
  replaceEntities?: boolean;
  /** Reads the DTD and validates against it. The faults go to `errors`. */
  validateEntities?: boolean;
  /** It changes nothing. */
  validateAttributes?: boolean;
  flags?: XMLParseFlags[];
  /** Reads the DTD and adds its default attributes. */
  dtdattr?: boolean;
  /** This and the rest are older names, which win over the newer ones. */
  dtdvalid?: boolean;
  blanks?: boolean;
  noblanks?: true;
  noent?: boolean;
  nocdata?: true;
  cdata?: boolean;
}

export interface HTMLParseOptions {
  url?: string;
  /** The encoding of a Buffer. */
  encoding?: string;
  /** `false` adds no DOCTYPE. */
  doctype?: boolean;
  /** `false` adds no `html` and `body`. */
  implied?: boolean;
  flags?: HTMLParseFlags[];
}

export interface XMLSaveOptions {
  /** `false` leaves out the XML declaration. */
  declaration?: boolean;
  /** Indents. */
  format?: boolean;
  /** It changes nothing. */
  formatting?: 'none' | 'pretty' | 'full';
  /** `false` writes `<a></a>` for `<a/>`. */
  selfCloseEmpty?: boolean;
  /** Indents inside the tags, where it changes no content. */
  whitespace?: boolean;
  type?: 'html' | 'xml' | 'xhtml';
  /** What a document declares. Characters that the encoding lacks become references. */
  encoding?: 'HTML' | 'ASCII' | 'UTF-8' | 'UTF-16' | 'ISO-Latin-1' | 'ISO-8859-1';
  flags?: XMLSaveFlags[];
}

/** A program may change these: the flags are added to those of every parse. */
export const DEFAULT_XML_PARSE_OPTIONS: XMLParseOptions = { baseUrl: '', flags: [] };

export const DEFAULT_HTML_PARSE_OPTIONS: HTMLParseOptions = {
  url: '',
  flags: [HTMLParseFlags.HTML_PARSE_COMPACT],
};

export enum FROM_BUFFER_ASYNC_TYPE {
  XML = 0,
  HTML = 1,
}

export enum XMLDocumentError {
  NO_REF = 'Document has no native reference',
  NO_ROOT = 'Document has no root element',
}

/* eslint-disable @typescript-eslint/prefer-literal-enum-member -- the engine has the numbers */
export enum XMLElementType {
  XML_ELEMENT_NODE = Kind.element,
  XML_ATTRIBUTE_NODE = Kind.attribute,
  XML_TEXT_NODE = Kind.text,
  XML_CDATA_SECTION_NODE = Kind.cdata,
  XML_ENTITY_REF_NODE = Kind.entity_ref,
  XML_ENTITY_NODE = Kind.entity,
  XML_PI_NODE = Kind.pi,
  XML_COMMENT_NODE = Kind.comment,
  XML_DOCUMENT_NODE = Kind.document,
  XML_DOCUMENT_TYPE_NODE = Kind.document_type,
  XML_DOCUMENT_FRAG_NODE = Kind.document_frag,
  XML_NOTATION_NODE = Kind.notation,
  XML_HTML_DOCUMENT_NODE = Kind.html_document,
  XML_DTD_NODE = Kind.dtd,
  XML_ELEMENT_DECL = Kind.element_decl,
  XML_ATTRIBUTE_DECL = Kind.attribute_decl,
  XML_ENTITY_DECL = Kind.entity_decl,
  XML_NAMESPACE_DECL = Kind.namespace_decl,
  XML_XINCLUDE_START = Kind.xinclude_start,
  XML_XINCLUDE_END = Kind.xinclude_end,
  XML_DOCB_DOCUMENT_NODE = Kind.docb_document,
}
