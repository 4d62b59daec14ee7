const ARGUMENT = String.raw`((?:[^(),']|'[^']*'|\((?:[^()]|\([^()]*\))*\))+)`;

/** Each changes only the spelling of a query. */
const REWRITES = [
  [/;\s*$/, ''],
  // A reserved word.
  [/\bvalue\b/gi, '"VALUE"'],
  // A date plus a number of days.
  [/(_date\s*[+-]\s*)(\d+)\b/gi, "$1INTERVAL '$2' DAY"],
  [new RegExp(String.raw`\bround\(${ARGUMENT}\)`, 'gi'), 'round($1, 0)'],
  // The same for arguments that are not null.
  [new RegExp(String.raw`\bconcat\(${ARGUMENT},${ARGUMENT}\)`, 'gi'), '($1 || $2)'],
  // A subquery that groups by the alias of its first column alone.
  [/(SELECT\s+(\w+) AS (\w+),(?:(?!SELECT).)*?GROUP BY\s+)\3(?=\s*\))/gis, '$1$2'],
  // Grouping by the position of the first column, which may have an alias.
  [
    new RegExp(String.raw`^(select ${ARGUMENT},.* group by )1$`),
    (_, query, key) => query + key.replace(/(?<=[\w)]) [a-z]\w*$/, ''),
  ],
  // The unit of an interval follows its quotes.
  [/\binterval '(\d+) (year|month|day|hour|minute|second)s?'/g, "interval '$1' $2"],
];

/** DuckDB's SQL as Calcite, the parser of Isthmus, accepts it. */
export function inCalciteDialect(sql) {
  const rewritten = REWRITES.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), sql);
  return /\bconcat\(/i.test(rewritten) && rewritten !== sql ? inCalciteDialect(rewritten) : rewritten;
}
