import type { Dialect } from './dialect.js';

/** The extension that a declaration refers to; neither field is set when its reference dangles. */
export interface Source {
  readonly urn?: string;
  readonly uri?: string;
}

/** `foreign` is an extension whose definitions we do not know, even where their names are familiar. */
export type Origin = 'standard' | 'arrow' | 'foreign';

const STANDARD_FILE =
  /^(functions_(aggregate_(approx|decimal_output|generic)|(arithmetic|rounding)(_decimal)?|boolean|comparison|datetime|geometry|list|logarithmic|set|string)|extension_types|type_variations|unsigned_integers|unknown)$/;

export function originOf({ urn, uri }: Source, dialect: Dialect): Origin {
  if (urn?.startsWith('extension:io.substrait:')) return 'standard';
  const location = urn ?? uri ?? '';
  if (/^urn:arrow:|\bapache[/.]arrow\b/.test(location)) return 'arrow';
  const file = location.replace(/^.*[/:]/, '').replace(/\.ya?ml$/, '');
  if (file === '') dialect.note('danglingExtension');
  else if (file === 'spark') dialect.note('producerExtension');
  else if (STANDARD_FILE.test(file)) dialect.note('extensionUris');
  else return 'foreign';
  return 'standard';
}
