import type { CommandName } from './parse-command.js';

const PLAN = 'PLAN is a Substrait plan in protobuf binary or JSON, or - for standard input.';

const COMMON_OPTIONS = `  --table NAME=PATH    Register a file, folder, glob or URL, or - for standard input. Repeatable
  --tables DIR         Register each file or subfolder of DIR under its base name. Repeatable
  --input-format NAME  parquet, arrow or csv, for every table. Default: by extension or content
  --allow PATH         Let the plan read PATH, beside the working folder and the tables. Repeatable
  --allow-network URL  Let the plan read from an origin, such as https://example.com. Repeatable
  --header HEADER      Send a header to one origin, as 'https://example.com=Authorization: Bearer ...'. Repeatable
  --header-from-env H  The same, with the name of an environment variable in place of the value
  --param N=VALUE      Give dynamic parameter N a value, such as 1=9.99 or 2=2024-01-31. Repeatable
  --null-param N       Make dynamic parameter N null. Repeatable
  --root N             Use relation N, from 0, of a plan with several roots
  --dialect NAME       standard, datafusion, duckdb, ibis, isthmus, pyarrow or spark. Default: by the plan's producer
  --strict             Refuse a plan that departs from the specification`;

const CSV_OPTIONS = `Reading CSV tables (what is left out is detected, with a note on standard error):
  --csv-delimiter TEXT      Such as ; or tab
  --csv-date-order ORDER    dmy, mdy or ymd, for dates such as 01/02/2024
  --csv-decimal-mark MARK   . or ,
  --csv-encoding NAME       Such as utf-8 or windows-1252
  --csv-skip-lines N        Drop N lines before the header
  --csv-no-header           The first row is data
  --csv-keep-empty-rows     Read a row of separators as nulls
  --csv-drop-rows KINDS     Drop rows that are no data: total, units, header, footer or all
  --csv-bad-rows ACTION     error (the default), or skip to set bad rows aside with a note
  --csv-bad-rows-file FILE  Skip bad rows, and list every one in FILE as JSON lines
  --csv-trim                Drop spaces around unquoted text
  --csv-no-trim             Keep them
  --csv-null TEXT           Text that stands for null. Default: the empty field. Repeatable
  --csv-quote CHAR          Default: ". Empty for none
  --csv-escape CHAR         Default: none
  --csv-max-line-size SIZE  Default: 16MB
  --csv-sample-bytes SIZE   How much text types are inferred from

Older Parquet files:
  --parquet-int96 UNIT      microseconds or nanoseconds. Default: as the values need
  --parquet-calendar NAME   gregorian or hybrid, for days before 1582. Default: as the footer says`;

const DATASET_OPTIONS = `Writing a dataset into the folder --output, as parquet (the default), arrow or csv:
  --partition-by COLUMNS    A folder for each value of these columns, such as year,month
  --max-rows-per-file N     Start a new file after N rows. Either option makes the output a dataset
  --partitioning FLAVOR     hive (year=2024/, the default) or directory (2024/)
  --existing-data ACTION    error (the default), overwrite (files of the same name), or delete
                            (all that is in each folder written to)
  --basename-template NAME  Default: part-{i} and the format's extension
  --min-rows-per-group N    Default: 0
  --max-open-files N        Default: 900
  --max-partitions N        Default: 1024`;

const EXECUTION_OPTIONS = `  --time-zone ZONE     The plan's current time zone, such as Europe/Paris. Default: UTC
  --threads N          Threads to use; 1 starts no worker
  --time-limit TIME    Limit on the query's time, such as 500ms, 30s or 5m
  --memory-limit SIZE  Limit on working memory, such as 512MB or 2GB
  --trace FILE         Write a Chrome trace of the run's tasks`;

const RULE_OPTION = '  --disable-rule NAME  Turn off a rule of the optimizer, such as order_joins. Repeatable';

const HELP_OPTION = '  -h, --help           Show this help';

const OVERVIEW = `Usage: millrace COMMAND PLAN [options]

Runs Substrait plans on Parquet, Arrow and CSV files.

Commands:
  run         Run the plan and write its rows
  check       Type-check the plan and print its output schema
  explain     Show what the compiler makes of the plan
  convert     Write the plan as current, standard Substrait
  playground  Serve a page that runs plans in the browser. It takes no PLAN

${PLAN}

Options:
${HELP_OPTION}, or after a command, its options
  -V, --version        Show the version

Exit status: 0 on success, 1 on failure, 2 on wrong usage.
`;

const COMMANDS: Readonly<Record<CommandName, string>> = {
  run: `Usage: millrace run PLAN [options]

Runs the plan and writes its rows.
${PLAN}

Options:
${COMMON_OPTIONS}
  -f, --format FORMAT  table, csv, jsonl, arrow or parquet. Default: by --output's extension, else table
  -o, --output FILE    Write to FILE, which appears whole or not at all. Default: standard output
${EXECUTION_OPTIONS}
${RULE_OPTION}
  --verify             Fail unless the naive interpreter gives the same rows. For small data
  --no-progress        Show no progress bar
${HELP_OPTION}

Writing:
  --escape-formulas         In CSV, put ' before text that a spreadsheet would run as a formula
  --compression CODEC       In Parquet, snappy (the default), gzip or none
  --max-rows-per-group N    The size of row groups

${DATASET_OPTIONS}

${CSV_OPTIONS}

Examples:
  millrace run query.json --tables data --output result.csv
  millrace run query.json --table sales=- --partition-by year --output by-year < sales.csv
`,
  check: `Usage: millrace check PLAN [options]

Type-checks the plan and prints its output schema. Standard error lists how a producer's dialect was adapted.
A table that is not registered is taken to be as the plan declares it.
${PLAN}

Options:
${COMMON_OPTIONS}
${HELP_OPTION}

${CSV_OPTIONS}
`,
  explain: `Usage: millrace explain PLAN [options]

Shows what the compiler makes of the plan. It needs no data, but join order depends on the tables' statistics.
${PLAN}

Options:
${COMMON_OPTIONS}
  --stage STAGE        checked, optimized, pipelines or code. Default: the optimized plan and its pipelines
  --analyze            Run the plan, and add actual rows, time, memory and spill
  -f, --format FORMAT  text, json or svg. Default: by --output's extension, else text
  -o, --output FILE    Write to FILE. Default: standard output
${RULE_OPTION}
${HELP_OPTION}

With --analyze:
${EXECUTION_OPTIONS}

${CSV_OPTIONS}
`,
  convert: `Usage: millrace convert PLAN [options]

Writes a plan of any dialect or version as current, standard Substrait.
A table that is not registered is taken to be as the plan declares it.
${PLAN}

Options:
${COMMON_OPTIONS}
  -f, --format FORMAT  binary or json. Default: json, or binary for an --output that does not end in .json
  -o, --output FILE    Write to FILE. Default: standard output
  --optimize           Write the optimized plan
${RULE_OPTION}
${HELP_OPTION}

${CSV_OPTIONS}
`,
  playground: `Usage: millrace playground [options]

Serves a page on this machine's loopback address, until Ctrl-C. Plans and data that you drop on it stay in the browser.

Options:
  --port N             Default: 7410, or any free port if that is taken
  -o, --output DIR     Copy the page's static files into DIR, and serve nothing
${HELP_OPTION}
`,
};

export function helpText(topic: CommandName | undefined): string {
  return topic ? COMMANDS[topic] : OVERVIEW;
}
