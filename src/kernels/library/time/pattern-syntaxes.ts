import { C_SYNTAX, type PatternSyntax } from '../../../values/time-pattern.js';

/** C's conversions, but the date of `%c` and `%x` is ISO 8601's. `%g`, `%f` and `%n` are 3, 6 and 9 digits of a second. */
const ISO: PatternSyntax = {
  tokens: /%(-?)([369]f|.?)|[^%]+/gsu,
  shorthands: { ...C_SYNTAX.shorthands, c: '%F %T', x: '%F', g: '%3f', n: '%9f' },
};

/** That of Rust's chrono. Its `%f` counts nanoseconds, and fractions are `%.f`, `%.3f`, `%3f` and so on. */
const CHRONO: PatternSyntax = {
  tokens: /%([-_0]?)(\.?[369]?f|:{1,3}z|#z|.?)|[^%]+/gsu,
  shorthands: { ...C_SYNTAX.shorthands, v: '%e-%b-%Y', '+': '%FT%T%.f%:z' },
};

export const SYNTAXES: Readonly<Record<string, PatternSyntax>> = { ISO, CHRONO };

/** For reading, where `%+` is more lenient than what it writes. */
export const CHRONO_READING: PatternSyntax = { ...CHRONO, shorthands: { ...CHRONO.shorthands, '+': '%F%~%T%.f%#z' } };
