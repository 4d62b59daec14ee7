import type * as proto from '../../../gen/substrait/algebra_pb.js';
import type { Relation } from '../../../ir/relations.js';
import type { Steps } from '../../../ir/steps.js';
import type { Table } from '../../../ir/table.js';
import { displayPath } from '../../../ir/url-secrets.js';
import { scanAll } from '../../lower/scan-all.js';
import { handlerFor, type Handlers, refuseEnhancement, type Site } from '../context.js';
import { invalid, unsupported } from '../plan-errors.js';
import type { BaseSchema } from './base-schema.js';
import { readTable } from './named-table.js';

type Item = proto.ReadRel_LocalFiles_FileOrFiles;

/** One item of a read's local files, in the terms of a dataset. */
export interface LocalFileSource extends FileFormat {
  readonly path: string;
  readonly kind: (typeof PATH_KINDS)[keyof typeof PATH_KINDS];
  readonly range?: { readonly start: number; readonly end: number };
}

/** Local files that are not opened, since the plan gives their types. */
export interface AssumedFiles extends Table {
  readonly message: proto.ReadRel_LocalFiles;
}

interface FileFormat {
  /** Absent where the plan leaves it to be detected. */
  readonly format?: 'parquet' | 'arrow' | 'csv';
  readonly csv?: {
    readonly header: false;
    readonly skipLines: number;
    readonly nullText: readonly string[];
    readonly delimiter?: string;
    readonly quote?: string;
    readonly escape?: string;
    readonly maxLineSize?: number;
  };
}

const PATH_KINDS = { uriFile: 'file', uriFolder: 'folder', uriPath: 'path', uriPathGlob: 'glob' } as const;

const FORMATS: Handlers<Item['fileFormat'], [], FileFormat> = {
  parquet: () => ({ format: 'parquet' }),
  arrow: () => ({ format: 'arrow' }),
  text: ({ fieldDelimiter, maxLineSize, quote, headerLinesToSkip, escape, valueTreatedAsNull }) => ({
    format: 'csv',
    csv: {
      header: false,
      skipLines: Number(headerLinesToSkip),
      nullText: valueTreatedAsNull === undefined ? [] : [valueTreatedAsNull],
      delimiter: fieldDelimiter || undefined,
      quote: quote || undefined,
      // A quote that escapes itself is the doubling that always holds.
      escape: escape === '' || escape === (quote || '"') ? undefined : escape,
      maxLineSize: Number(maxLineSize) || undefined,
    },
  }),
};

export function* bindLocalFiles(message: proto.ReadRel_LocalFiles, schema: BaseSchema, site: Site): Steps<Relation> {
  const place = `${site.place}.localFiles`;
  const { catalog, assumeTables } = site.context;
  const name = nameOfSources(localFileSources(message, place));
  const unread = (): never => {
    throw invalid('local files cannot be read here', place);
  };
  const assumed: AssumedFiles | undefined =
    assumeTables && schema.fields ? { name, fields: schema.fields, scan: unread, message } : undefined;
  const table = catalog.files?.get(message) ?? assumed ?? unread();
  return schema.names === undefined ? scanAll(site.context.ids, table) : yield* readTable(table, schema, site);
}

/** The items of every partition, by partition index and then as written. */
export function localFileSources(message: proto.ReadRel_LocalFiles, place: string): LocalFileSource[] {
  refuseEnhancement(message.advancedExtension, `${place}.advancedExtension`);
  return message.items
    .map((item, i) => ({ index: Number(item.partitionIndex), source: sourceOf(item, `${place}.items[${i}]`) }))
    .sort((a, b) => a.index - b.index)
    .map(({ source }) => source);
}

export function nameOfSources(sources: readonly LocalFileSource[]): string {
  return `${displayPath(sources[0]?.path ?? 'no files')}${sources.length > 1 ? ` and ${sources.length - 1} more` : ''}`;
}

function sourceOf({ pathType, fileFormat, start, length }: Item, place: string): LocalFileSource {
  if (!pathType.case || pathType.value === '') throw invalid('an item has no path', place, 'nothing', 'a URI');
  const end = length === 0n ? Number.MAX_SAFE_INTEGER : Number(start + length);
  return {
    path: pathOf(pathType.value, `${place}.${pathType.case}`),
    kind: PATH_KINDS[pathType.case],
    range: start === 0n && length === 0n ? undefined : { start: Number(start), end },
    ...(fileFormat.case && handlerFor(FORMATS, fileFormat, 'file format', place)(fileFormat.value)),
  };
}

/** A `file:` URI becomes a path. Anything else is one already, or is left to the file system of its scheme. */
function pathOf(uri: string, place: string): string {
  const [, host = '', path] = /^file:(?:\/\/([^/]*))?(.*)$/is.exec(uri) ?? [];
  if (path === undefined) return uri;
  if (!/^(localhost)?$/i.test(host)) throw unsupported(`a file on the host "${host}"`, place);
  try {
    return decodeURIComponent(path).replace(/^\/(?=[a-z]:\/)/i, '');
  } catch {
    throw invalid('a URI has a faulty escape', place, uri, '%25 for a percent sign');
  }
}
