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
  - name: add_months
    description: "The same day so many months later, or the last day of that month if it is shorter. Takes (date or timestamp, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: age
    description: "The interval from the second time to the first, in months, days and the rest. Takes (date or timestamp, date or timestamp, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: and_not
    description: "Takes (bool, bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: array_to_string
    description: "The texts of a list with a separator between them; nulls are left out, unless a text is given for them. Takes (list of text, text, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: ascii
    description: "The code point of the first character, or 0 for empty text. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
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
  - name: base64
    description: "The bytes in Base64. Takes (text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { padding: { values: [ PADDED, UNPADDED ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: between
    description: "Takes (comparable value, comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bin
    description: "The bytes, or an integer, in binary digits. Takes (text or binary) or (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bit_count
    description: "How many bits of an integer are set, in the width of its type. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bit_length
    description: "The number of bits. Takes (text) or (binary)."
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
  - name: capitalize_words
    description: "The text with each word's first character in upper case and the others in lower case, by their full mappings. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { words: { values: [ ALPHANUMERIC, SPACED ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: cardinality
    description: "The number of entries in a map. Takes (list) or (map)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: cbrt
    description: "The cube root. Takes (number)."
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
  - name: chr
    description: "The character with a code point. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: concat
    description: "The bytes of the arguments, one after another. Takes (text, ...) or (binary, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, parameterConsistency: INCONSISTENT }, options: { null_handling: { values: [ ACCEPT_NULLS, IGNORE_NULLS ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: concat_ws
    description: "The bytes of the further arguments that are not null, with those of the first between them. Takes (text, text, ...) or (binary, binary, ...)."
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
  - name: csc
    description: "The cosecant of an angle in radians. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: damerau_levenshtein
    description: "As `levenshtein`, where swapping two neighbours is one step too. Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { unit: { values: [ CODE_POINT, BYTE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: date_diff
    description: "How many boundaries of a unit lie between a start and an end. Takes (date, time or timestamp, date, time or timestamp, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { unit: { values: [ MILLENNIUM, CENTURY, DECADE, YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND, MICROSECOND, NANOSECOND ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: date_sub
    description: "How many whole units pass from a start to an end. Takes (date, time or timestamp, date, time or timestamp, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { unit: { values: [ MILLENNIUM, CENTURY, DECADE, YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND, MICROSECOND, NANOSECOND ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: dayname
    description: "The English name of the day of the week. Takes (date or timestamp)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: degrees
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: digest
    description: "The bytes of a hash. Takes (text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { algorithm: { values: [ MD5, SHA1, SHA224, SHA256, SHA384, SHA512, BLAKE2B, BLAKE2S, BLAKE3 ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: divide
    description: "Takes (integer or decimal, integer or decimal) or (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, on_domain_error: { values: [ ERROR, "NULL", NAN ] }, on_division_by_zero: { values: [ ERROR, "NULL", NAN, IEEE, LIMIT ] }, rounding: { values: [ TIE_AWAY_FROM_ZERO, TRUNCATE, TIE_TO_EVEN, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: ends_with
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: epoch
    description: "The seconds in an interval, whose months have 30 days. Takes (date, time or timestamp) or (interval)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { year_length: { values: [ DAYS_365_25, DAYS_360 ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: epoch_ms
    description: "The whole milliseconds since the start of 1970. The whole milliseconds in a time of day, or in an interval whose months have 30 days. The timestamp so many milliseconds after the start of 1970. Takes (date or timestamp) or (time or interval) or (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_AWAY_FROM_ZERO, TRUNCATE, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: epoch_ns
    description: "The whole nanoseconds since the start of 1970. The whole nanoseconds in a time of day, or in an interval whose months have 30 days. Takes (date or timestamp) or (time or interval)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_AWAY_FROM_ZERO, TRUNCATE, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: epoch_seconds
    description: "The whole seconds since the start of 1970. The whole seconds in a time of day, or in an interval whose months have 30 days. Takes (date or timestamp) or (time or interval)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_AWAY_FROM_ZERO, TRUNCATE, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: epoch_us
    description: "The whole microseconds since the start of 1970. The whole microseconds in a time of day, or in an interval whose months have 30 days. Takes (date or timestamp) or (time or interval)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_AWAY_FROM_ZERO, TRUNCATE, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: equal
    description: "Takes (comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: even
    description: "The nearest even number away from zero. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: exp
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: expm1
    description: "The exponential less 1, which is precise near 0. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: extract
    description: "Takes (date or timestamp) or (timestamp_tz, text) or (time)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { component: { values: [ YEAR, ISO_YEAR, US_YEAR, QUARTER, MONTH, DAY, DAY_OF_YEAR, MONDAY_DAY_OF_WEEK, SUNDAY_DAY_OF_WEEK, MONDAY_WEEK, SUNDAY_WEEK, ISO_WEEK, US_WEEK, HOUR, MINUTE, SECOND, MILLISECOND, MICROSECOND, NANOSECOND, PICOSECOND, SUBSECOND, MILLISECOND_OF_MINUTE, MICROSECOND_OF_MINUTE, NANOSECOND_OF_MINUTE, UNIX_TIME, TIMEZONE_OFFSET ] }, indexing: { values: [ ONE, ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: extract_boolean
    description: "Takes (date or timestamp) or (timestamp_tz, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { component: { values: [ IS_LEAP_YEAR, IS_DST ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: factorial
    description: "Takes (integer) or (decimal of scale 0)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: find_in_set
    description: "The position of a text among the pieces of a comma-separated list, or 0. Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: flatten
    description: "The elements of the lists in a list, one list after another. Takes (list of lists)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { null_lists: { values: [ EMPTY, "NULL" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: float_order
    description: "An integer that compares as a float sorts, so that NaN equals itself and exceeds every number. Takes (float)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { negative_zero: { values: [ EQUAL, DISTINCT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: floor
    description: "Takes (float) or (integer or decimal)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: format_duration
    description: "Elapsed time as text: `1 days 2 hours 0 mins 3.500 secs`, or `PT93603.5S`. Takes (interval_day)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { style: { values: [ WORDS, ISO_SECONDS ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: format_float
    description: "The shortest digits that read back as a float, in the notation of the Ryu library, Python, Java or Arrow. Takes (float)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { notation: { values: [ RYU, PYTHON, JAVA, ARROW ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: format_interval
    description: "An interval as text such as `1 mons 2 days 36 hours`, given how many of its days are written as days. Takes (interval, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: format_scientific
    description: "All the digits of a decimal, with one before the point and an exponent, as in 1.50E-7. Takes (decimal)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: from_base64
    description: "The bytes that Base64 stands for, padded or not. Takes (text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: gamma
    description: "The gamma function, which is the factorial of x - 1 for a whole number. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: gcd
    description: "The greatest common divisor, which is never negative. Takes (integer or decimal, integer or decimal)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: generate_series
    description: "A list of the integers from a start, or from 0, in steps up to an end that is included. A list of timestamps from a start, each an interval after the one before in UTC or a given zone, up to an end that is included. Takes (integer, [integer], [integer]) or (date or timestamp, date or timestamp, interval, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 4, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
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
  - name: hamming
    description: "The number of places at which two texts of one length differ. Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { unit: { values: [ CODE_POINT, BYTE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: hex
    description: "The bytes, or an integer, in hexadecimal digits. Takes (text or binary) or (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { letter_case: { values: [ UPPER, LOWER ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: hypot
    description: "The length of the hypotenuse, without overflow on the way. Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: index_in
    description: "Takes (any, list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { nan_equality: { values: [ NAN_IS_NAN, NAN_IS_NOT_NAN ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: initcap
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { char_set: { values: [ UTF8, ASCII_ONLY ] }, full_unicode: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: interval_part
    description: "A field of an interval, with the interval's sign; 24 hours count as a day. Takes (interval)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { component: { values: [ MILLENNIUM, CENTURY, DECADE, YEAR, MONTH, TOTAL_MONTHS, DAY, HOUR, MINUTE, SECOND, MILLISECOND_OF_MINUTE, MICROSECOND_OF_MINUTE, NANOSECOND_OF_MINUTE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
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
  - name: jaccard
    description: "The share of the characters in either text that are in both. Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { unit: { values: [ CODE_POINT, BYTE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: jaro_similarity
    description: "Jaro's similarity of two texts, from 0 to 1. Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { unit: { values: [ CODE_POINT, BYTE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: jaro_winkler_similarity
    description: "Jaro's similarity, raised for a common prefix. Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { unit: { values: [ CODE_POINT, BYTE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: json
    description: "JSON in its shortest form. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: json_array_length
    description: "The length of a JSON array, or of that at a path, and 0 for any other value. Takes (text, [text or integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: json_exists
    description: "Whether a path in JSON leads to a value. Takes (text, text or integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: json_extract
    description: "The JSON at a path in JSON, or null. Takes (text, text or integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: json_extract_string
    description: "As `json_extract`, but a string loses its quotes and JSON's null is null. Takes (text, text or integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: json_keys
    description: "The keys of a JSON object, or of that at a path, and none for any other value. Takes (text, [text or integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: json_type
    description: "The SQL type of JSON, or of the value at a path in it. Takes (text, [text or integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: json_valid
    description: "Whether a text is JSON, which may have trailing commas, `NaN` and `Infinity`. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: json_value
    description: "As `json_extract`, but null unless it is a string, a number or a boolean. Takes (text, text or integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: last_day
    description: "The last day of the month that a date lies in. Takes (date or timestamp)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: lcm
    description: "The least common multiple, which is never negative. Takes (integer or decimal, integer or decimal)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: least
    description: "Takes (any, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: least_skip_null
    description: "Takes (any, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: left
    description: "Takes (text, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: levenshtein
    description: "The fewest insertions, deletions and changes that make one text the other. Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { unit: { values: [ CODE_POINT, BYTE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: lgamma
    description: "The natural logarithm of the size of the gamma function. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: like
    description: "Takes (text, text) or (text, text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, trailing_escape: { values: [ ERROR, LITERAL ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_add
    description: "The sums of the elements at each position of two lists. Takes (list of numbers, list of numbers)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_any_value
    description: "The first element of a list that is not null. Takes (list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_append
    description: "A list with one more element at its end. Takes (list, any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { null_lists: { values: [ EMPTY, "NULL" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_avg
    description: "The mean of the elements of a list. Takes (list of numbers)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_concat
    description: "The elements of several lists, one list after another. Takes (list, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, parameterConsistency: INCONSISTENT }, options: { null_lists: { values: [ EMPTY, SKIP, "NULL" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_contains
    description: "Whether a list holds a value; with `nulls` UNKNOWN, null where it does not but holds a null. Takes (list, any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { negative_zero: { values: [ EQUAL, DISTINCT ] }, nulls: { values: [ IGNORE, UNKNOWN ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_cosine_distance
    description: "One minus the cosine of two lists, or null for a null or only zeros. Takes (list of numbers, list of numbers)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_distance
    description: "The Euclidean distance of two lists, or null if an element is. Takes (list of numbers, list of numbers)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_distinct
    description: "The first of each value in a list. Takes (list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { nulls: { values: [ IGNORE, MATCH ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_except
    description: "The distinct elements of a list that another lacks. Takes (list, list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { nulls: { values: [ IGNORE, MATCH ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_extract
    description: "The element at a position from 1, or from the end if negative, or else null. Takes (list, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_has_all
    description: "Whether a list holds every element of another. Takes (list, list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { nulls: { values: [ IGNORE, MATCH ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_has_any
    description: "Whether two lists have an element in common. Takes (list, list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { nulls: { values: [ IGNORE, MATCH ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_inner_product
    description: "The sum of the products of two lists, or null if an element is. Takes (list of numbers, list of numbers)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_intersect
    description: "The distinct elements of a list that another has too. Takes (list, list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { nulls: { values: [ IGNORE, MATCH ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_max
    description: "The greatest element of a list that is not null. Takes (list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { negative_zero: { values: [ EQUAL, DISTINCT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_min
    description: "The least element of a list that is not null. Takes (list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { negative_zero: { values: [ EQUAL, DISTINCT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_normalize
    description: "A list scaled to a Euclidean length of 1, or null for a null or only zeros. Takes (list of numbers)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_position
    description: "The position from 1 of the first element that is a value or null, at or after a start, or else null. Takes (list, any, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { negative_zero: { values: [ EQUAL, DISTINCT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_positions
    description: "The positions from 1 of all elements that are a value or null. Takes (list, any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { negative_zero: { values: [ EQUAL, DISTINCT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_prepend
    description: "A list with one more element at its start. Takes (any, list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { null_lists: { values: [ EMPTY, "NULL" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_product
    description: "The product of the elements of a list. Takes (list of numbers)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_remove
    description: "A list without the elements that equal a value, or without the first so many of them. Takes (list, any, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { negative_zero: { values: [ EQUAL, DISTINCT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_repeat
    description: "A list that holds one value or null so many times. Takes (any, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_replace
    description: "A list with another value for the elements that are a value or null, or for the first so many of them. Takes (list, any, any, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 4, parameterConsistency: INCONSISTENT }, options: { negative_zero: { values: [ EQUAL, DISTINCT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_resize
    description: "A list cut to a length, or filled up to it with a value or with nulls. Takes (list, integer, [any])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_reverse
    description: "The elements of a list from last to first. Takes (list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_scale
    description: "The elements of a list, each times a factor. Takes (list of numbers, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_slice
    description: "The elements from one position to another, both included, in steps; positions are as in `list_extract`. Takes (list, integer, integer, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 4, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_sort
    description: "The elements of a list in order. Takes (list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { direction: { values: [ ASC_NULLS_LAST, ASC_NULLS_FIRST, DESC_NULLS_FIRST, DESC_NULLS_LAST ] }, negative_zero: { values: [ EQUAL, DISTINCT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_subtract
    description: "The differences of the elements at each position of two lists. Takes (list of numbers, list of numbers)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_sum
    description: "The sum of the elements of a list. Takes (list of integers or decimals) or (list of numbers)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list_zip
    description: "A struct for each position of the longest of several lists, with their elements there or null. Takes (list, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, parameterConsistency: INCONSISTENT }, options: { null_lists: { values: [ EMPTY, SKIP, "NULL" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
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
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { char_set: { values: [ UTF8, ASCII_ONLY ] }, full_unicode: { values: [ "TRUE" ] }, mapping: { values: [ SIMPLE, FULL ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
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
  - name: make_date
    description: "The date with this year, month and day. Takes (integer, integer, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: make_time
    description: "The time with this hour, minute and second. Takes (integer, integer, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: make_timestamp
    description: "The timestamp with this year, month, day, hour, minute and second. Takes (integer, integer, integer, integer, integer, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 6, max: 6, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: map
    description: "A map from a list of distinct keys and a list of as many values. Takes (list, list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: map_contains
    description: "Whether a map has a key. Takes (map, any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: map_entries
    description: "The entries of a map, as structs of `key` and `value`. Takes (map)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: map_extract
    description: "A list of the value of a key in a map, which is empty if the map lacks the key. Takes (map, any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: map_from_entries
    description: "A map from a list of structs, each a distinct key and its value. Takes (list of pairs)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: map_keys
    description: "The keys of a map. Takes (map)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: map_values
    description: "The values of a map. Takes (map)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: md5
    description: "The MD5 hash, in small hexadecimal digits. Takes (text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: min_max_struct
    description: "Takes (any, any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: modulus
    description: "Takes (integer or decimal, integer or decimal) or (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, division_type: { values: [ TRUNCATE, FLOOR ] }, on_domain_error: { values: [ ERROR, "NULL", NAN ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: monthname
    description: "The English name of the month. Takes (date or timestamp)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: months_between
    description: "The months from the second time to the first, with a fraction in months of 31 days. Takes (date or timestamp, date or timestamp, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: multiply
    description: "Takes (integer or decimal, integer or decimal) or (number, number) or (integer, interval) or (interval, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: negate
    description: "Takes (integer or decimal) or (number) or (interval)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: nextafter
    description: "The float that follows the first in the direction of the second. Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: nfc_normalize
    description: "The text in Unicode's composed normal form. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: nfkc_normalize
    description: "The text in Unicode's composed normal form, with ligatures and other compatibility forms replaced. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: not
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: not_equal
    description: "Takes (comparable value, comparable value)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: octet_length
    description: "The number of bytes. Takes (text) or (binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: overlay
    description: "The text with another in place of some characters from a position on, by default as many as the other has. Takes (text, text, integer, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 4, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: parse_boolean
    description: "Reads true, false, yes, no, on or off, any start that tells them apart, 1 or 0. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: parse_date
    description: "The date in text such as `2024-03-18` or `20240318`, or that of a timestamp in UTC. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: parse_interval
    description: "The interval in text such as `1 year 2.5 days`, or only the whole days and weeks that it names. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { fields: { values: [ ALL, DAYS ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: parse_number
    description: "Reads text as the declared type of number: an integer with no point, a decimal with no exponent, or a float. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: parse_time
    description: "The time of day in text such as `23:47:52.5` or `11:47 PM`. The time of day in text, by a pattern of Rust's chrono. Takes (text) or (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { unit: { values: [ MICROSECOND, SECOND, MILLISECOND, NANOSECOND ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: parse_timestamp
    description: "The time in UTC of text in the form of RFC 3339. The time in UTC of text, by a pattern of Rust's chrono. Takes (text) or (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { unit: { values: [ MICROSECOND, SECOND, MILLISECOND, NANOSECOND ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: parse_timestamp_tz
    description: "The instant of text in the form of RFC 3339, which is in the given zone unless it names one. Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { unit: { values: [ MICROSECOND, SECOND, MILLISECOND, NANOSECOND ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: pi
    description: "The ratio of a circle's circumference to its diameter. Takes ()."
    impls: [ { args: [ { value: any } ], variadic: { min: 0, max: 0, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: pmod
    description: "The remainder of a division, which is not negative where the divisor is positive. Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { on_division_by_zero: { values: [ ERROR, "NULL" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: positional_text
    description: "The shortest digits that identify a float, with no exponent, and with no point if it is whole. Takes (float)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: power
    description: "Takes (integer, integer) or (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, complex_number_result: { values: [ NAN, ERROR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: radians
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: range
    description: "A list of the integers from a start, or from 0, in steps up to an end that is left out. A list of timestamps from a start, each an interval after the one before in UTC or a given zone, up to an end that is left out. Takes (integer, [integer], [integer]) or (date or timestamp, date or timestamp, interval, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 4, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_count_substring
    description: "Takes (text, text, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, word_boundary: { values: [ ASCII, UNICODE ] }, empty_match: { values: [ ANYWHERE, NOT_AFTER_MATCH ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_escape
    description: "A regular expression that matches just this text. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_extract
    description: "The first match or one of its groups, or empty text. Takes (text, text, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, word_boundary: { values: [ ASCII, UNICODE ] }, empty_match: { values: [ ANYWHERE, NOT_AFTER_MATCH ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_extract_all
    description: "Each match or one of its groups, which is null where it takes no part. Takes (text, text, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, word_boundary: { values: [ ASCII, UNICODE ] }, empty_match: { values: [ ANYWHERE, NOT_AFTER_MATCH ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_from_rust
    description: "A regular expression in the syntax of Rust's regex crate, written in RE2's. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_full_match
    description: "Whether the whole text matches. Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, word_boundary: { values: [ ASCII, UNICODE ] }, empty_match: { values: [ ANYWHERE, NOT_AFTER_MATCH ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_like
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, word_boundary: { values: [ ASCII, UNICODE ] }, empty_match: { values: [ ANYWHERE, NOT_AFTER_MATCH ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_match
    description: "The groups of the first match, or the match itself if the pattern has none, or null without a match. Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, word_boundary: { values: [ ASCII, UNICODE ] }, empty_match: { values: [ ANYWHERE, NOT_AFTER_MATCH ] }, lookaround: { values: [ "TRUE" ] }, unmatched_group: { values: [ "NULL", OMIT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_match_substring
    description: "Takes (text, text, [integer], [integer], [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 5, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, word_boundary: { values: [ ASCII, UNICODE ] }, empty_match: { values: [ ANYWHERE, NOT_AFTER_MATCH ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_match_substring_all
    description: "Takes (text, text, [integer], [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 4, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, word_boundary: { values: [ ASCII, UNICODE ] }, empty_match: { values: [ ANYWHERE, NOT_AFTER_MATCH ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_replace
    description: "Takes (text, text, text, [integer], [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 5, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, word_boundary: { values: [ ASCII, UNICODE ] }, empty_match: { values: [ ANYWHERE, NOT_AFTER_MATCH ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_replacement_from_rust
    description: "A replacement for a pattern of Rust's regex crate, as `regexp_replace` takes it. Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_string_split
    description: "Takes (text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, word_boundary: { values: [ ASCII, UNICODE ] }, empty_match: { values: [ ANYWHERE, NOT_AFTER_MATCH ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regexp_strpos
    description: "Takes (text, text, [integer], [integer], [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 5, parameterConsistency: INCONSISTENT }, options: { case_sensitivity: { values: [ CASE_SENSITIVE, CASE_INSENSITIVE, CASE_INSENSITIVE_ASCII ] }, multiline: { values: [ MULTILINE_DISABLED, MULTILINE_ENABLED ] }, dotall: { values: [ DOTALL_DISABLED, DOTALL_ENABLED ] }, word_boundary: { values: [ ASCII, UNICODE ] }, empty_match: { values: [ ANYWHERE, NOT_AFTER_MATCH ] }, lookaround: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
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
  - name: round_printed
    description: "Rounds the digits that a float prints with to so many places, with ties away from zero. Takes (number, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: round_temporal
    description: "Takes (date or timestamp, integer, date or timestamp) or (timestamp_tz, integer, text, timestamp_tz) or (time, integer, time)."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 4, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ FLOOR, CEIL, ROUND_TIE_DOWN, ROUND_TIE_UP ] }, unit: { values: [ YEAR, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND, MICROSECOND ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: rpad
    description: "Takes (text, integer, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: rtrim
    description: "Takes (text, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { spaces_only: { values: [ "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sec
    description: "The secant of an angle in radians. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sha1
    description: "The SHA-1 hash, in small hexadecimal digits. Takes (text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sha224
    description: "The SHA-224 hash, in small hexadecimal digits. Takes (text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sha256
    description: "The SHA-256 hash, in small hexadecimal digits. Takes (text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sha384
    description: "The SHA-384 hash, in small hexadecimal digits. Takes (text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sha512
    description: "The SHA-512 hash, in small hexadecimal digits. Takes (text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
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
  - name: signbit
    description: "Whether a number is negative or -0. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sin
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sinh
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sort
    description: "Takes (list)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { direction: { values: [ ASC_NULLS_LAST, ASC_NULLS_FIRST, DESC_NULLS_FIRST, DESC_NULLS_LAST ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: soundex
    description: "The American Soundex code of a name, or the text itself unless it starts with an ASCII letter. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: split_part
    description: "The piece at a position among those that a separator makes, counted from the end if negative, or empty. Takes (text, text, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 3, parameterConsistency: INCONSISTENT }, options: { empty_separator: { values: [ CHARACTERS, WHOLE ] }, zero_position: { values: [ EMPTY, ERROR ] }, search: { values: [ FORWARD, FROM_NEAREST_END ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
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
  - name: string_to_array
    description: "The pieces between separators, or the characters for a null separator, with null for any that equals the third argument. Takes (text, text, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: strip_accents
    description: "The text without its combining marks, composed or not. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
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
  - name: substring_index
    description: "The text before the nth separator, or for a negative n that after the nth from the end. Takes (text, text, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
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
  - name: time_bucket
    description: "The start of the bucket of a given width that a time lies in, counted on UTC's clock from an origin. Takes (interval, date or timestamp, [date or timestamp])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: title
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { char_set: { values: [ UTF8, ASCII_ONLY ] }, full_unicode: { values: [ "TRUE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_char
    description: "A date, time or timestamp as text, by a pattern of `%` conversions. Takes (date, time or timestamp, text) or (timestamp_tz, text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, options: { syntax: { values: [ ISO, CHRONO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_days
    description: "An interval of so many days. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_hours
    description: "An interval of so many hours. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_microseconds
    description: "An interval of so many microseconds. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_milliseconds
    description: "An interval of so many milliseconds. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_minutes
    description: "An interval of so many minutes. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_months
    description: "An interval of so many months. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_quarters
    description: "An interval of so many quarters. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_seconds
    description: "An interval of so many seconds. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_timestamp
    description: "The instant so many seconds after the start of 1970, to the nearest microsecond. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_weeks
    description: "An interval of so many weeks. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: to_years
    description: "An interval of so many years. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: translate
    description: "The text with each character of one list changed to that at its place in another, or dropped if there is none. Takes (text, text, text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: trim
    description: "Takes (text, [text])."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 2, parameterConsistency: INCONSISTENT }, options: { spaces_only: { values: [ "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: unbin
    description: "The bytes that binary digits stand for. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: unhex
    description: "The bytes that hexadecimal digits stand for. Takes (text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { odd_length: { values: [ LEADING_ZERO, ERROR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: unicode
    description: "The code point of the first character, or -1 for empty text. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: upper
    description: "Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { char_set: { values: [ UTF8, ASCII_ONLY ] }, full_unicode: { values: [ "TRUE" ] }, mapping: { values: [ SIMPLE, FULL ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: url_decode
    description: "The text with its percent escapes decoded. Takes (text)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: url_encode
    description: "The text with percent escapes for all but letters, digits and `-._~`. Takes (text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: width_bucket
    description: "Which of n equal buckets between two bounds holds a number, from 1, with 0 and n + 1 for those outside. Takes (number, number, number, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 4, max: 4, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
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
  - name: approx_quantile
    description: "The quantile at a constant fraction, as a t-digest estimates it. Takes (number, number, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 3, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: approx_weighted_quantile
    description: "The quantile of values with weights at a constant fraction, as a t-digest estimates it. Takes (number, number, number, [integer])."
    impls: [ { args: [ { value: any } ], variadic: { min: 3, max: 4, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: approximate_median
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: arg_max
    description: "The first argument in the first row in which the second is greatest. Takes (any, any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { ignore_nulls: { values: [ "TRUE", "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: arg_min
    description: "The first argument in the first row in which the second is least. Takes (any, any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { ignore_nulls: { values: [ "TRUE", "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: avg
    description: "The mean of intervals, truncated to their precision. Takes (integer or decimal) or (float) or (interval_day or interval_year) or (interval_compound)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, rounding: { values: [ TIE_AWAY_FROM_ZERO, TRUNCATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: avg_of_sums
    description: "Takes (number, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] }, rounding: { values: [ TIE_AWAY_FROM_ZERO, TRUNCATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bit_and
    description: "The bits that are set in every integer. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bit_or
    description: "The bits that are set in any integer. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bit_xor
    description: "The bits that are set in an odd number of the integers. Takes (integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bool_and
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: bool_or
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: corr
    description: "Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] }, on_constant: { values: [ NAN, "NULL" ] }, on_nan: { values: [ NAN, NULL_IF_ONE_SIDE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: count
    description: "The number of rows in which no argument is null. Takes ([any]) or (any, any, ...)."
    impls: [ { args: [ { value: any } ], variadic: { min: 0, parameterConsistency: INCONSISTENT }, options: { overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: count_if
    description: "The number of true values. Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { on_empty: { values: [ "NULL", ZERO ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: covar_pop
    description: "The covariance of a population. Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: covar_samp
    description: "The covariance of a sample. Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: distinct_sketch
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: distinct_sketch_count
    description: "Takes (binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: distinct_sketch_union
    description: "Takes (binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: entropy
    description: "The entropy of the frequencies of the values, in bits. Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: first
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { ignore_nulls: { values: [ "TRUE", "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: histogram
    description: "A map from each value, in ascending order, to the number of its rows. Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: hyperloglog_count
    description: "The number of distinct values, as 16,384 HyperLogLog registers estimate it from their foldhash. Takes (integer, decimal, temporal, text or binary)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: index_of_true
    description: "Takes (bool)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: kurtosis
    description: "The excess kurtosis of numbers, or null if they are all equal. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { distribution: { values: [ SAMPLE, POPULATION ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: last
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { ignore_nulls: { values: [ "TRUE", "FALSE" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: list
    description: "Takes (any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { ignore_nulls: { values: [ "FALSE", "TRUE" ] }, on_empty: { values: [ EMPTY_LIST, "NULL" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: mad
    description: "The median of the absolute deviations from the median. Takes (number)."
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
  - name: nth
    description: "The value in the nth row, counted from 1, or from the last row if n is negative. Takes (any, integer)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: product
    description: "Takes (number) or (integer) or (integer or decimal)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] }, overflow: { values: [ ERROR, SILENT, SATURATE ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: quantile
    description: "Takes (integer, any)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { boundaries: { values: [ NEITHER, MINIMUM, MAXIMUM, BOTH ] }, precision: { values: [ EXACT, APPROXIMATE ] }, rounding: { values: [ TIE_TO_EVEN, TIE_AWAY_FROM_ZERO, TRUNCATE, CEILING, FLOOR ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: quantile_cont
    description: "The quantile at a constant fraction, interpolated between the two nearest values. Takes (number, date, time, timestamp or interval_day, number) or (number, date, time, timestamp or interval_day, list of numbers)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { weight: { values: [ EXACT, MILLIONTHS ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: quantile_disc
    description: "The least value that a constant fraction of the values do not exceed. Takes (any, number) or (any, list of numbers)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: quantiles
    description: "Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { interpolation: { values: [ LINEAR, LOWER, HIGHER, NEAREST, MIDPOINT ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regr_avgx
    description: "The mean of x, over the pairs (y, x) without a null. Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regr_avgy
    description: "The mean of y, over the pairs (y, x) without a null. Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regr_count
    description: "The number of pairs without a null. Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regr_intercept
    description: "Where the least-squares line through pairs (y, x) meets x = 0. Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regr_r2
    description: "The share of the variance of y that the least-squares line through pairs (y, x) explains. Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { on_constant_y: { values: [ ONE, "NULL" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regr_slope
    description: "The slope of the least-squares line through pairs (y, x). Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, options: { on_constant_x: { values: [ NAN, "NULL" ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regr_sxx
    description: "The sum of the squared deviations of x, over pairs (y, x). Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regr_sxy
    description: "The sum of the products of the deviations of pairs (y, x). Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: regr_syy
    description: "The sum of the squared deviations of y, over pairs (y, x). Takes (number, number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 2, max: 2, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: sem
    description: "The standard deviation of a population, over the root of its size. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, nullability: DECLARED_OUTPUT, return: any? } ]
  - name: skewness
    description: "The skewness of numbers, or null if they are all equal. Takes (number)."
    impls: [ { args: [ { value: any } ], variadic: { min: 1, max: 1, parameterConsistency: INCONSISTENT }, options: { distribution: { values: [ SAMPLE, POPULATION ] } }, nullability: DECLARED_OUTPUT, return: any? } ]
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
    description: "The sum of intervals. Takes (integer or decimal) or (float) or (interval_day or interval_year) or (interval_compound)."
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
