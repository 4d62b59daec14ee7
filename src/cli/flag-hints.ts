/** The library's messages name its options. These are the flags that set them. */
const FLAGS: readonly (readonly [mention: RegExp, flag: string])[] = [
  [/\bdateOrder\b/, '--csv-date-order dmy|mdy|ymd'],
  [/\bdecimalMark\b/, '--csv-decimal-mark'],
  [/\bskipLines\b/, '--csv-skip-lines'],
  [/\bnullText\b/, '--csv-null'],
  [/\bmaxLineSize\b/, '--csv-max-line-size'],
  [/\bsampleBytes\b/, '--csv-sample-bytes'],
  [/\bkeepEmptyRows\b/, '--csv-keep-empty-rows'],
  [/\bdropRows\b/, '--csv-drop-rows'],
  [/\bbadRows\b/, '--csv-bad-rows skip'],
  [/\boption trim\b/, '--csv-no-trim'],
  [/\boptions? (csv\.)?delimiter\b/, '--csv-delimiter'],
  [/\boption (csv\.)?encoding\b/, '--csv-encoding'],
  [/\boptions? (csv\.)?quote\b/, '--csv-quote'],
  [/\boption (csv\.)?header\b/, '--csv-no-header'],
  [/\boption int96\b/, '--parquet-int96'],
  [/\boption calendar\b/, '--parquet-calendar'],
  [/\boption format\b/, '--input-format'],
  [/\boption root\b/, '--root'],
  [/\ballow\.read\b/, '--allow PATH'],
  [/\ballow\.network\b/, '--allow-network ORIGIN'],
  [/\bexistingDataBehavior\b/, '--existing-data overwrite|delete'],
  [/\bmaxPartitions\b/, '--max-partitions'],
];

/** What to add to a message, which is nothing if it names no option. */
export function flagHint(message: string): string {
  const flags = FLAGS.filter(([mention]) => mention.test(message)).map(([, flag]) => flag);
  return flags.length === 0 ? '' : ` (use ${flags.join(' or ')})`;
}
