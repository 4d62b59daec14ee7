import type { PlanCommand } from './parse-command.js';

const PLAN = 'PLAN is a Substrait plan in protobuf binary or JSON, or - for standard input.';

const COMMON_OPTIONS = `  --table NAME=PATH    Register a Parquet file, folder or glob. Repeatable
  --tables DIR         Register each file or subfolder of DIR under its base name. Repeatable
  --param N=VALUE      Give dynamic parameter N a value, such as 1=9.99 or 2=2024-01-31. Repeatable
  --null-param N       Make dynamic parameter N null. Repeatable
  --strict             Refuse a plan that departs from the specification`;

const HELP_OPTION = '  -h, --help           Show this help';

const OVERVIEW = `Usage: millrace COMMAND PLAN [options]

Runs Substrait plans on Parquet files.

Commands:
  run        Run the plan and write its rows
  check      Type-check the plan and print its output schema
  explain    Print the optimized plan

${PLAN}

Options:
${HELP_OPTION}, or after a command, its options
  -V, --version        Show the version

Exit status: 0 on success, 1 on failure, 2 on wrong usage.
`;

const COMMANDS: Readonly<Record<PlanCommand['name'], string>> = {
  run: `Usage: millrace run PLAN [options]

Runs the plan and writes its rows.
${PLAN}

Options:
${COMMON_OPTIONS}
  -f, --format FORMAT  table, csv, jsonl or arrow. Default: by the extension of --output, else table
  -o, --output FILE    Write to FILE, which appears whole or not at all. Default: standard output
  --time-zone ZONE     The plan's current time zone, such as Europe/Paris. Default: UTC
  --threads N          Threads to use; 1 starts no worker
  --memory-limit SIZE  Limit on working memory, such as 512MB or 2GB
${HELP_OPTION}

Example:
  millrace run query.json --tables data --output result.csv
`,
  check: `Usage: millrace check PLAN [options]

Type-checks the plan and prints its output schema. Standard error lists how a producer's dialect was adapted.
A table that is not registered is taken to be as the plan declares it.
${PLAN}

Options:
${COMMON_OPTIONS}
${HELP_OPTION}
`,
  explain: `Usage: millrace explain PLAN [options]

Prints the optimized plan without running it. Join order depends on the statistics of the registered tables.
${PLAN}

Options:
${COMMON_OPTIONS}
  -f, --format FORMAT  text, the default
${HELP_OPTION}
`,
};

export function helpText(topic: PlanCommand['name'] | undefined): string {
  return topic ? COMMANDS[topic] : OVERVIEW;
}
