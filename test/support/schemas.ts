import { XmlDocument, XmlValidateError } from 'libxml2-wasm';
import { expect } from 'vitest';

export const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

export const xsd = (body, namespace?) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"${
    namespace
      ? ` targetNamespace="${namespace}" xmlns="${namespace}" elementFormDefault="qualified"`
      : ''
  }>${body}</xs:schema>`;

export const rng = (body) =>
  `<grammar xmlns="http://relaxng.org/ns/structure/1.0" datatypeLibrary="http://www.w3.org/2001/XMLSchema-datatypes">${body}</grammar>`;

/** The lines and messages of the errors that libxml2-wasm finds. */
export function peerErrors(validator, text) {
  const doc = XmlDocument.fromString(text);
  try {
    validator.validate(doc);
    return [];
  } catch (error) {
    if (!(error instanceof XmlValidateError)) throw error;
    // It fails a dangling IDREF in RELAX NG without giving the error.
    if (error.details.length === 0) return [{ line: 0, message: expect.stringContaining('IDREF') }];
    return error.details.map(({ line, message }) => ({ line, message: message.trim() }));
  } finally {
    doc.dispose();
  }
}

export const errorsOf = (report) =>
  report.diagnostics.map(({ line, message }) => ({ line, message }));
