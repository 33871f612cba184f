// The entry point xmlwrap/schematron.
export { Schematron, type SchematronOptions } from './schematron.js';
