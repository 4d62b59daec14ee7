# Millrace's functions, with its own options, for the calls that the standard catalogue cannot express.
# Each has one signature, NAME:any. Its description gives the arguments that it takes, and a call states its output type.
# The first value of an option is its default. `npm run docs:support` writes this file.
urn: extension:io.millrace:functions_library
scalar_functions:
  - name: abs
    description: "Takes (integer or decimal) or (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: acos
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] }, on_domain_error: { values: [ NAN, ERROR, "NULL", NONE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: acosh
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] }, on_domain_error: { values: [ NAN, ERROR, "NULL", NONE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: add
    description: "Takes (integer or decimal, integer or decimal) or (number, number) or (date or timestamp, interval) or (timestamp_tz, interval, text) or (date, integer) or (time, interval_day) or (interval, date or timestamp) or (integer, date) or (interval, interval)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: add_intervals
    description: "Takes (interval, interval)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: and_not
    description: "Takes (bool, bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: asin
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] }, on_domain_error: { values: [ NAN, ERROR, "NULL", NONE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: asinh
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: assume_timezone
    description: "Takes (timestamp, text) or (date, text, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: atan
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: atan2
    description: "Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] }, on_domain_error: { values: [ NAN, ERROR, "NULL", NONE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: atanh
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] }, on_domain_error: { values: [ NAN, ERROR, "NULL", NONE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: between
    description: "Takes (comparable value, comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bit_length
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bitwise_and
    description: "Takes (integer or decimal of scale 0, integer or decimal of scale 0)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bitwise_not
    description: "Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bitwise_or
    description: "Takes (integer or decimal of scale 0, integer or decimal of scale 0)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bitwise_xor
    description: "Takes (integer or decimal of scale 0, integer or decimal of scale 0)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: capitalize
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { char_set: { values: [ UTF8, ASCII_ONLY ] }, full_unicode: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: cardinality
    description: "Takes (list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: ceil
    description: "Takes (float) or (integer or decimal)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: center
    description: "Takes (text, integer, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { padding: { values: [ RIGHT, LEFT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: char_length
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: concat
    description: "Takes (text, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, parameterConsistency: INCONSISTENT }, options: { null_handling: { values: [ ACCEPT_NULLS, IGNORE_NULLS ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: concat_ws
    description: "Takes (text, text, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: contains
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: cos
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: cosh
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: cot
    description: "The cotangent of an angle in radians. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: count_substring
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: degrees
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: divide
    description: "Takes (integer or decimal, integer or decimal) or (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, on_domain_error: { values: [ ERROR, "NULL", NAN ] }, on_division_by_zero: { values: [ ERROR, "NULL", NAN, IEEE, LIMIT ] }, rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: ends_with
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: epoch
    description: "Takes (date, time or timestamp)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: equal
    description: "Takes (comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: exp
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: extract
    description: "Takes (date or timestamp) or (timestamp_tz, text) or (time)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { component: { values: [ YEAR, ISO_YEAR, US_YEAR, QUARTER, MONTH, DAY, DAY_OF_YEAR, MONDAY_DAY_OF_WEEK, SUNDAY_DAY_OF_WEEK, MONDAY_WEEK, SUNDAY_WEEK, ISO_WEEK, US_WEEK, HOUR, MINUTE, SECOND, MILLISECOND, MICROSECOND, NANOSECOND, PICOSECOND, SUBSECOND, MILLISECOND_OF_MINUTE, MICROSECOND_OF_MINUTE, NANOSECOND_OF_MINUTE, UNIX_TIME, TIMEZONE_OFFSET ] }, indexing: { values: [ ONE, ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: extract_boolean
    description: "Takes (date or timestamp) or (timestamp_tz, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { component: { values: [ IS_LEAP_YEAR, IS_DST ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: factorial
    description: "Takes (integer) or (decimal of scale 0)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: floor
    description: "Takes (float) or (integer or decimal)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: greatest
    description: "Takes (any, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: greatest_skip_null
    description: "Takes (any, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: gt
    description: "Takes (comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: gte
    description: "Takes (comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: index_in
    description: "Takes (any, list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { nan_equality: { values: [ NAN_IS_NAN, NAN_IS_NOT_NAN ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: initcap
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { char_set: { values: [ UTF8, ASCII_ONLY ] }, full_unicode: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: is_distinct_from
    description: "Takes (comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: is_false
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: is_finite
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: is_infinite
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: is_nan
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: is_not_distinct_from
    description: "Takes (comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: is_not_false
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: is_not_null
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: is_not_true
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: is_null
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: is_true
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: least
    description: "Takes (any, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: least_skip_null
    description: "Takes (any, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: left
    description: "Takes (text, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: like
    description: "Takes (text, text) or (text, text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: ln
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] }, on_domain_error: { values: [ NAN, ERROR, "NULL", NONE ] }, on_log_zero: { values: [ MINUS_INFINITY, NAN, ERROR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: local_timestamp
    description: "Takes (timestamp_tz, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: log10
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] }, on_domain_error: { values: [ NAN, ERROR, "NULL", NONE ] }, on_log_zero: { values: [ MINUS_INFINITY, NAN, ERROR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: log1p
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] }, on_domain_error: { values: [ NAN, ERROR, "NULL", NONE ] }, on_log_zero: { values: [ MINUS_INFINITY, NAN, ERROR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: log2
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] }, on_domain_error: { values: [ NAN, ERROR, "NULL", NONE ] }, on_log_zero: { values: [ MINUS_INFINITY, NAN, ERROR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: logb
    description: "Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] }, on_domain_error: { values: [ NAN, ERROR, "NULL", NONE ] }, on_log_zero: { values: [ MINUS_INFINITY, NAN, ERROR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: lower
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { char_set: { values: [ UTF8, ASCII_ONLY ] }, full_unicode: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: lpad
    description: "Takes (text, integer, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: lt
    description: "Takes (comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: lte
    description: "Takes (comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: ltrim
    description: "Takes (text, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { spaces_only: { values: [ "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: min_max_struct
    description: "Takes (any, any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: modulus
    description: "Takes (integer or decimal, integer or decimal) or (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, division_type: { values: [ TRUNCATE, FLOOR ] }, on_domain_error: { values: [ ERROR, "NULL", NAN ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: multiply
    description: "Takes (integer or decimal, integer or decimal) or (number, number) or (integer, interval) or (interval, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: negate
    description: "Takes (integer or decimal) or (number) or (interval)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: not
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: not_equal
    description: "Takes (comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: octet_length
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: power
    description: "Takes (integer, integer) or (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, complex_number_result: { values: [ NAN, ERROR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: radians
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_count_substring
    description: "Takes (text, text, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_like
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_match_substring
    description: "Takes (text, text, [integer], [integer], [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 5, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_match_substring_all
    description: "Takes (text, text, [integer], [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 4, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_replace
    description: "Takes (text, text, text, [integer], [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 5, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_string_split
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_strpos
    description: "Takes (text, text, [integer], [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 4, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: repeat
    description: "Takes (text, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: replace
    description: "Takes (text, text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 3, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: replace_slice
    description: "Takes (text, integer, integer, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 4, max: 4, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: reverse
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: right
    description: "Takes (text, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: round
    description: "Takes (float, [integer]) or (integer or decimal, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_AWAY_FROM_ZERO, TIE_TO_EVEN, TIE_TO_ODD, TIE_TOWARDS_ZERO, TIE_DOWN, TIE_UP, TRUNCATE, AWAY_FROM_ZERO, FLOOR, CEILING ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: round_calendar
    description: "Takes (date or timestamp, integer) or (timestamp_tz, integer, text) or (time, integer) or (date, integer, date) or (time, integer, time)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ FLOOR, CEIL, ROUND_TIE_DOWN, ROUND_TIE_UP ] }, unit: { values: [ YEAR, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND, MICROSECOND ] }, origin: { values: [ YEAR, MONTH, MONDAY_WEEK, SUNDAY_WEEK, ISO_WEEK, US_WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND, MICROSECOND ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: round_temporal
    description: "Takes (date or timestamp, integer, date or timestamp) or (timestamp_tz, integer, text, timestamp_tz) or (time, integer, time)."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 4, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ FLOOR, CEIL, ROUND_TIE_DOWN, ROUND_TIE_UP ] }, unit: { values: [ YEAR, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND, MICROSECOND ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: rpad
    description: "Takes (text, integer, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: rtrim
    description: "Takes (text, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { spaces_only: { values: [ "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: shift_left
    description: "Takes (integer, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: shift_right
    description: "Takes (integer, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: shift_right_unsigned
    description: "Takes (integer, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sign
    description: "Takes (integer or decimal) or (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sin
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sinh
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sort
    description: "Takes (list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { direction: { values: [ ASC_NULLS_LAST, ASC_NULLS_FIRST, DESC_NULLS_FIRST, DESC_NULLS_LAST ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sqrt
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] }, on_domain_error: { values: [ ERROR, NAN, "NULL", NONE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: starts_with
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: strftime
    description: "Takes (date, time or timestamp, text) or (timestamp_tz, text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: string_split
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: strpos
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: strptime_date
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: strptime_time
    description: "Takes (text, text, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: strptime_timestamp
    description: "Takes (text, text, [integer]) or (text, text, text, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 4, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: substring
    description: "Takes (text, integer, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { negative_start: { values: [ WRAP_FROM_END, LEFT_OF_BEGINNING, ERROR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: subtract
    description: "Takes (integer or decimal, integer or decimal) or (number, number) or (date or timestamp, interval) or (timestamp_tz, interval, text) or (date, integer) or (time, interval_day) or (date, date) or (date or timestamp, date or timestamp) or (time, time) or (interval, interval)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: swapcase
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { char_set: { values: [ UTF8, ASCII_ONLY ] }, full_unicode: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: tan
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: tanh
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: title
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { char_set: { values: [ UTF8, ASCII_ONLY ] }, full_unicode: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: trim
    description: "Takes (text, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { spaces_only: { values: [ "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: upper
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { char_set: { values: [ UTF8, ASCII_ONLY ] }, full_unicode: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: xor
    description: "Takes (bool, bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: try
    description: "The value of its argument, or null where computing that fails."
    impls: [ { args: [ { value: any1 } ], nullability: DECLARED_OUTPUT, return: any1? } ]
aggregate_functions:
  - name: any_value
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { ignore_nulls: { values: [ "TRUE", "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: approx_count_distinct
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: approximate_median
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: avg
    description: "Takes (integer or decimal) or (float)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: avg_of_sums
    description: "Takes (number, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bool_and
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bool_or
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: corr
    description: "Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: count
    description: "Takes ([any])."
    impls: [ { args: [ { value: any } ], variadic: { min: 0, max: 1, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: distinct_sketch
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: distinct_sketch_count
    description: "Takes (binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: distinct_sketch_union
    description: "Takes (binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: first
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { ignore_nulls: { values: [ "TRUE", "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: index_of_true
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: last
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { ignore_nulls: { values: [ "TRUE", "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: max
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: median
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { precision: { values: [ EXACT, APPROXIMATE ] }, rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: min
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: mode
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: modes
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: product
    description: "Takes (number) or (integer) or (integer or decimal)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] }, overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: quantile
    description: "Takes (integer, any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { boundaries: { values: [ NEITHER, MINIMUM, MAXIMUM, BOTH ] }, precision: { values: [ EXACT, APPROXIMATE ] }, rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: quantiles
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { interpolation: { values: [ LINEAR, LOWER, HIGHER, NEAREST, MIDPOINT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: std_dev
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { distribution: { values: [ SAMPLE, POPULATION ] }, rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: stddev_ddof
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: string_agg
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sum
    description: "Takes (integer or decimal) or (float)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sum0
    description: "Takes (integer or decimal) or (float)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sum_and_count
    description: "Takes (number, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: tdigest
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: variance
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { distribution: { values: [ SAMPLE, POPULATION ] }, rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: variance_ddof
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: wide_product
    description: "Takes (integer or decimal) or (float)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
