type Options = Readonly<Record<string, readonly string[]>>;

export const IGNORING_CASE = { case_sensitivity: ['CASE_INSENSITIVE'] };

const OTHER_NAMES: readonly (readonly [name: string, written: string, options?: Options])[] = [
  ['char_length', 'len length'],
  ['concat', '|| str_concat'],
  ['ends_with', 'endswith suffix'],
  ['like', '~~ like_escape like_match'],
  ['like', '~~* ilike ilike_escape like_imatch', IGNORING_CASE],
  ['lower', 'lcase'],
  ['octet_length', 'strlen'],
  ['regexp_like', 'regex_match regexp_matches rlike'],
  ['regexp_like', 'regex_imatch', IGNORING_CASE],
  ['regexp_string_split', 'regexp_split_to_array str_split_regex string_split_regex'],
  ['starts_with', 'prefix startswith'],
  ['string_agg', 'group_concat'],
  ['string_split', 'str_split'],
  ['strpos', 'instr'],
  ['upper', 'ucase'],
];

/** What DataFusion, DuckDB and Spark call the standard string functions. */
export const STRING_ALIASES = OTHER_NAMES.flatMap(([name, names, options]) =>
  names.split(' ').map((written) => [written, options ? { name, options } : { name }] as const),
);
