import { constant } from '../columns.js';

export const columns = {
  pattern: { type: 'string', sql: "['[0-9]+7 ', 'a.*a', '^[A-Z]', 'delta[0-9]'][1 + pick(x, 0, 4)]" },
};

const withPattern = (pattern, ...more) => ['string', constant(pattern), ...more.map((value) => constant(value))];
const like = (pattern) => ({ args: withPattern(pattern), sql: 'regexp_matches($0, $1)' });
const replace = (...args) => ({ args: withPattern(...args), sql: "regexp_replace($0, $1, $2, 'g')" });

export const recipes = {
  regexp_like: [
    ...['[0-9]+7 ', 'delta1', '^[a-z]+[0-9]{2} ', 'amber|copper|野原', '\\b\\w+99\\b', '\\p{Lu}\\p{Ll}+4'].map(like),
    {
      args: withPattern('(ember|берёза)\\d+$'),
      options: { case_sensitivity: 'CASE_INSENSITIVE' },
      sql: "regexp_matches($0, $1, 'i')",
    },
    { args: ['string', 'pattern'], sql: 'regexp_matches($0, $1)' },
  ],
  regexp_replace: [replace('[0-9]+', '#'), replace('^.* ', ''), replace('([^ 0-9]+)([0-9]+)', '\\2\\1')],
  regexp_match_substring: [
    { args: withPattern('[0-9]+'), sql: 'regexp_extract($0, $1)' },
    { args: withPattern(' (\\S+?)(\\d+) ', 1, 1, 2), sql: 'regexp_extract($0, $1, 2)' },
  ],
  regexp_match_substring_all: [{ args: withPattern('[0-9]+'), sql: 'regexp_extract_all($0, $1)' }],
  // DuckDB has no function for the position or the count.
  regexp_strpos: [{ args: withPattern('[0-9]+'), sql: "length(regexp_extract($0, '^(.*?)[0-9]+', 1)) + 1" }],
  regexp_count_substring: [{ args: withPattern('[0-9]+'), sql: 'len(regexp_extract_all($0, $1))' }],
  regexp_string_split: [{ args: withPattern('[0-9]+ '), sql: 'regexp_split_to_array($0, $1)' }],
};
