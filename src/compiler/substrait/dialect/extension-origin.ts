import type { Dialect } from './dialect.js';

/** The extension that a declaration refers to; neither field is set when its reference dangles. */
export interface Source {
  readonly urn?: string;
  readonly uri?: string;
}

/** `foreign` is an extension whose definitions we do not know, even where their names are familiar. */
export type Origin = 'standard' | 'library' | 'arrow' | 'foreign';

/** Of `min`, `max`, `mode` and `median` over the types for which the catalogue lacks them, such as text. */
export const ORDERING_URN = 'extension:io.millrace:functions_ordering';

/** Of any of our functions, with our own options and meaning. */
export const LIBRARY_URN = 'extension:io.millrace:functions_library';

const STANDARD_FILE =
  /^(functions_(aggregate_(approx|decimal_output|generic)|(arithmetic|rounding)(_decimal)?|boolean|comparison|datetime|geometry|list|logarithmic|set|string)|extension_types|type_variations|unsigned_integers|unknown)$/;

/** The last part of the URN, or the name of the URI's file. Empty for a folder or a dangling reference. */
export function fileOf({ urn, uri }: Source): string {
  return (urn ?? uri ?? '').replace(/^.*[/:]/, '').replace(/\.ya?ml$/, '');
}

export function originOf({ urn, uri }: Source, dialect: Dialect): Origin {
  if (urn?.startsWith('extension:io.substrait:') || urn === ORDERING_URN) return 'standard';
  if (urn === LIBRARY_URN) return 'library';
  if (/^urn:arrow:|\bapache[/.]arrow\b/.test(urn ?? uri ?? '')) return 'arrow';
  const file = fileOf({ urn, uri });
  if (file === '') dialect.note('danglingExtension');
  else if (file === 'spark') dialect.note('producerExtension');
  else if (STANDARD_FILE.test(file)) dialect.note('extensionUris');
  else return 'foreign';
  return 'standard';
}
