import { ORDERING_URN } from '../substrait/dialect/extension-origin.js';

/**
 * The standard extensions, as lines of `names | signatures | options`. A signature is `-` without arguments, and ends
 * in `*` where its last argument repeats.
 */
const EXTENSIONS: Readonly<Record<string, readonly string[]>> = {
  functions_aggregate_approx: ['approx_count_distinct | any'],
  functions_aggregate_generic: ['count | any - | overflow', 'any_value | any | ignore_nulls'],
  functions_arithmetic: [
    'add subtract multiply | i8_i8 i16_i16 i32_i32 i64_i64 | overflow',
    'add subtract multiply corr | fp32_fp32 fp64_fp64 | rounding',
    'divide | i8_i8 i16_i16 i32_i32 i64_i64 | overflow on_domain_error on_division_by_zero',
    'divide | fp32_fp32 fp64_fp64 | rounding on_domain_error on_division_by_zero',
    'negate abs product | i8 i16 i32 i64 | overflow',
    'negate abs | fp32 fp64',
    'modulus | i8_i8 i16_i16 i32_i32 i64_i64 | division_type overflow on_domain_error',
    'power | i64_i64 | overflow',
    'power | fp32_fp32 fp64_fp64',
    'sqrt | i64 fp32 fp64 | rounding on_domain_error',
    'exp | i64 fp32 fp64 | rounding',
    'cos sin tan cosh sinh tanh atan asinh radians degrees product | fp32 fp64 | rounding',
    'acos asin acosh atanh | fp32 fp64 | rounding on_domain_error',
    'atan2 | fp32_fp32 fp64_fp64 | rounding on_domain_error',
    'sign min max mode | i8 i16 i32 i64 fp32 fp64',
    'factorial | i32 i64 | overflow',
    'bitwise_not | i8 i16 i32 i64',
    'bitwise_and bitwise_or bitwise_xor | i8_i8 i16_i16 i32_i32 i64_i64',
    'shift_left shift_right shift_right_unsigned | i32_i32 i64_i32',
    'sum sum0 avg | i8 i16 i32 i64 fp32 fp64 | overflow',
    'std_dev | fp32 | rounding distribution',
    'std_dev variance | req_fp32 req_fp64 | rounding',
    'std_dev | fp64 | distribution rounding',
    'variance | fp32 fp64 | distribution rounding',
    'median | req_i8 req_i16 req_i32 req_i64 req_fp32 req_fp64 | rounding',
    'quantile | req_req_i64_any | rounding',
    'row_number rank dense_rank percent_rank cume_dist | -',
    'ntile | i32 i64',
    'first_value last_value | any',
    'nth_value | any_i32 | on_domain_error',
    'lead lag | any any_i32 any_i32_any',
  ],
  functions_arithmetic_decimal: [
    'add subtract multiply divide modulus | dec_dec | overflow',
    'negate abs sqrt factorial min max | dec',
    'bitwise_and bitwise_or bitwise_xor | dec_dec',
    'power | dec_dec | overflow complex_number_result',
    'sum avg sum0 | dec | overflow',
  ],
  functions_boolean: ['or and | bool*', 'and_not xor | bool_bool', 'not bool_and bool_or | bool'],
  functions_comparison: [
    'not_equal equal is_not_distinct_from is_distinct_from lt gt lte gte nullif | any_any',
    'between | any_any_any',
    'is_true is_not_true is_false is_not_false | bool',
    'is_null is_not_null | any',
    'is_nan is_finite is_infinite | fp32 fp64',
    'coalesce least least_skip_null greatest greatest_skip_null | any*',
  ],
  functions_datetime: [
    'extract | req_ptstz_str req_pts req_date req_pt req_req_ptstz_str req_req_pts req_req_date',
    'extract_boolean | req_pts req_ptstz_str req_date',
    'add | pts_iyear ptstz_iyear_str date_iyear pts_iday ptstz_iday date_iday',
    'multiply | i8_iday i16_iday i32_iday i64_iday i8_iyear i16_iyear i32_iyear i64_iyear',
    'add_intervals | iday_iday iyear_iyear',
    'subtract | pts_iyear ptstz_iyear ptstz_iyear_str date_iyear pts_iday ptstz_iday date_iday',
    'lte lt gte gt | pts_pts ptstz_ptstz date_date iday_iday iyear_iyear',
    'assume_timezone | pts_str date_str_i8',
    'local_timestamp | ptstz_str',
    'strptime_time | str_str_i8',
    'strptime_date | str_str',
    'strptime_timestamp | str_str_str_i8 str_str_i8',
    'strftime | pts_str ptstz_str_str date_str pt_str',
    'round_temporal | pts_req_req_i64_pts ptstz_req_req_i64_str_ptstz date_req_req_i64_date pt_req_req_i64_pt',
    'round_calendar | pts_req_req_req_i64 ptstz_req_req_req_i64_str date_req_req_req_i64_date pt_req_req_req_i64_pt',
    'min max | date pt pts ptstz iday iyear',
  ],
  functions_list: ['transform filter any_match all_match | list_func', 'cardinality | list', 'sort | list | direction'],
  functions_logarithmic: [
    'ln log10 log2 | i64 fp32 fp64 dec | rounding on_domain_error on_log_zero',
    'logb | i64_i64 fp32_fp32 fp64_fp64 dec_dec | rounding on_domain_error on_log_zero',
    'log1p | fp32 fp64 dec | rounding on_domain_error on_log_zero',
  ],
  functions_rounding: ['ceil floor | fp32 fp64', 'round | i8_i32 i16_i32 i32_i32 i64_i32 fp32_i32 fp64_i32 | rounding'],
  functions_rounding_decimal: ['ceil floor | dec', 'round | dec_i32 | rounding'],
  functions_set: ['index_in | any_list | nan_equality'],
  functions_string: [
    'concat | vchar* str* | null_handling',
    'like | vchar_vchar str_str | case_sensitivity',
    'substring | vchar_i32_i32 str_i32_i32 fchar_i32_i32 vchar_i32 str_i32 fchar_i32 | negative_start',
    'regexp_match_substring | vchar_vchar_i64_i64_i64 str_str_i64_i64_i64 | case_sensitivity multiline dotall',
    'regexp_match_substring regexp_count_substring | str_str | case_sensitivity multiline dotall',
    'regexp_match_substring_all regexp_strpos | vchar_vchar_i64_i64 str_str_i64_i64 | case_sensitivity multiline dotall',
    'starts_with ends_with contains | vchar_vchar vchar_str vchar_fchar str_str str_vchar str_fchar fchar_fchar fchar_str fchar_vchar | case_sensitivity',
    'strpos count_substring | str_str vchar_vchar fchar_fchar | case_sensitivity',
    'regexp_count_substring | str_str_i64 vchar_vchar_i64 fchar_fchar_i64 | case_sensitivity multiline dotall',
    'replace | str_str_str vchar_vchar_vchar | case_sensitivity',
    'concat_ws | str_str* vchar_vchar*',
    'repeat | str_i64 vchar_i64',
    'reverse char_length bit_length octet_length | str vchar fchar',
    'replace_slice | str_i64_i64_str vchar_i64_i64_vchar',
    'lower upper swapcase capitalize title initcap | str vchar fchar | char_set',
    'regexp_replace | str_str_str_i64_i64 vchar_vchar_vchar_i64_i64 | case_sensitivity multiline dotall',
    'regexp_replace | str_str_str | case_sensitivity multiline dotall',
    'ltrim rtrim trim string_split | vchar_vchar str_str',
    'lpad rpad | vchar_i32_vchar str_i32_str',
    'center | vchar_i32_vchar str_i32_str | padding',
    'left right | vchar_i32 str_i32',
    'regexp_string_split | vchar_vchar str_str | case_sensitivity multiline dotall',
    'string_agg | str_str',
  ],
  unsigned_integers: [
    'add subtract multiply | u!u8_u!u8 u!u16_u!u16 u!u32_u!u32 u!u64_u!u64 | overflow',
    'divide | u!u8_u!u8 u!u16_u!u16 u!u32_u!u32 u!u64_u!u64 | on_domain_error on_division_by_zero',
    'sum | u!u8 u!u16 u!u32 u!u64 | overflow',
    'min max | u!u8 u!u16 u!u32 u!u64',
  ],
};

/** The values that the catalogue gives to each option and enum argument, in any function. */
const CHOICES: Readonly<Record<string, string>> = {
  boundaries: 'NEITHER MINIMUM MAXIMUM BOTH',
  case_sensitivity: 'CASE_SENSITIVE CASE_INSENSITIVE CASE_INSENSITIVE_ASCII',
  char_set: 'UTF8 ASCII_ONLY',
  complex_number_result: 'NAN ERROR',
  component:
    'YEAR ISO_YEAR US_YEAR QUARTER MONTH DAY DAY_OF_YEAR MONDAY_DAY_OF_WEEK SUNDAY_DAY_OF_WEEK MONDAY_WEEK SUNDAY_WEEK ' +
    'ISO_WEEK US_WEEK HOUR MINUTE SECOND MILLISECOND MICROSECOND NANOSECOND PICOSECOND SUBSECOND UNIX_TIME ' +
    'TIMEZONE_OFFSET IS_LEAP_YEAR IS_DST',
  direction: 'ASC_NULLS_FIRST ASC_NULLS_LAST DESC_NULLS_FIRST DESC_NULLS_LAST',
  distribution: 'SAMPLE POPULATION',
  division_type: 'TRUNCATE FLOOR',
  dotall: 'DOTALL_DISABLED DOTALL_ENABLED',
  ignore_nulls: 'TRUE FALSE',
  indexing: 'ONE ZERO',
  multiline: 'MULTILINE_DISABLED MULTILINE_ENABLED',
  nan_equality: 'NAN_IS_NAN NAN_IS_NOT_NAN',
  negative_start: 'WRAP_FROM_END LEFT_OF_BEGINNING ERROR',
  null_handling: 'IGNORE_NULLS ACCEPT_NULLS',
  on_division_by_zero: 'NULL ERROR IEEE LIMIT',
  on_domain_error: 'NULL ERROR NAN',
  on_log_zero: 'NAN ERROR MINUS_INFINITY',
  origin: 'YEAR MONTH MONDAY_WEEK SUNDAY_WEEK ISO_WEEK US_WEEK DAY HOUR MINUTE SECOND MILLISECOND',
  overflow: 'SILENT SATURATE ERROR',
  padding: 'RIGHT LEFT',
  precision: 'EXACT APPROXIMATE',
  rounding:
    'TIE_TO_EVEN TIE_AWAY_FROM_ZERO TRUNCATE CEILING FLOOR AWAY_FROM_ZERO TIE_DOWN TIE_UP TIE_TOWARDS_ZERO TIE_TO_ODD ' +
    'CEIL ROUND_TIE_DOWN ROUND_TIE_UP',
  unit: 'YEAR MONTH WEEK DAY HOUR MINUTE SECOND MILLISECOND MICROSECOND',
};

export function isStandardChoice(option: string, value: string): boolean {
  return Object.hasOwn(CHOICES, option) && CHOICES[option].split(' ').includes(value);
}

export interface CatalogueEntry {
  readonly urn: string;
  readonly name: string;
  /** Short type names, and `req` for an enum argument. */
  readonly parameters: readonly string[];
  readonly variadic: boolean;
  readonly options: readonly string[];
}

export const standardUrn = (file: string): string => `extension:io.substrait:${file}`;

export const CATALOGUE: readonly CatalogueEntry[] = [
  ...Object.entries(EXTENSIONS).flatMap(([file, lines]) => lines.flatMap((line) => entriesOf(standardUrn(file), line))),
  ...entriesOf(ORDERING_URN, 'min max mode | any'),
  ...entriesOf(ORDERING_URN, 'median | req_any'),
];

function entriesOf(urn: string, line: string): CatalogueEntry[] {
  const [names, signatures, options = []] = line.split(' | ').map((part) => part.split(' '));
  return names.flatMap((name) =>
    signatures.map((signature) => {
      const parameters = signature === '-' ? [] : signature.replace('*', '').split('_');
      return { urn, name, parameters, variadic: signature.endsWith('*'), options };
    }),
  );
}
