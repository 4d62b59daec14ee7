# Aggregates that Millrace writes for the ordered types, such as text, for which the standard catalogue lacks them.
urn: extension:io.millrace:functions_ordering
aggregate_functions:
  - name: min
    description: The least value that is not null.
    impls:
      - args: [{ name: x, value: any1 }]
        nullability: DECLARED_OUTPUT
        return: any1?
  - name: max
    description: The greatest value that is not null.
    impls:
      - args: [{ name: x, value: any1 }]
        nullability: DECLARED_OUTPUT
        return: any1?
  - name: mode
    description: The commonest value that is not null. Of several, the least.
    impls:
      - args: [{ name: x, value: any1 }]
        nullability: DECLARED_OUTPUT
        return: any1?
  - name: median
    description: The middle one of the values that are not null.
    impls:
      - args: [{ name: precision, options: [EXACT, APPROXIMATE] }, { name: x, value: any1 }]
        nullability: DECLARED_OUTPUT
        return: any1?
