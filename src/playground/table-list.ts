import { button, byId, element, note } from './dom.js';

export interface TableFile {
  name: string;
  readonly file: File;
}

const DATA_EXTENSION = /\.(parquet|pq|arrows?|feather|ipc|csv|tsv|tab)(\.gz)?$/i;
const DATA_SIGNATURE = /^(PAR1|ARROW1)/;

/** Any other file is taken for a plan. */
export async function isData(file: File): Promise<boolean> {
  return DATA_EXTENSION.test(file.name) || DATA_SIGNATURE.test(await file.slice(0, 8).text());
}

/** The data files, each under a name that the user may change. */
export class TableList {
  tables: readonly TableFile[] = [];

  constructor(private readonly onChange: () => void) {}

  /** A file replaces the table of its base name. */
  add(file: File): void {
    const name = file.name.replace(DATA_EXTENSION, '');
    this.show([...this.tables.filter((table) => table.name !== name), { name, file }]);
  }

  clear(): void {
    this.show([]);
  }

  private show(tables: readonly TableFile[]): void {
    this.tables = tables;
    byId('tables').replaceChildren(...tables.map((table) => this.row(table)));
  }

  private row(table: TableFile): HTMLElement {
    const { file } = table;
    const name = element('input', { type: 'text', value: table.name, ariaLabel: `Table name of ${file.name}` });
    name.addEventListener('change', () => {
      table.name = name.value;
      this.onChange();
    });
    const remove = button('×', () => {
      this.show(this.tables.filter((other) => other !== table));
      this.onChange();
    });
    remove.ariaLabel = `Remove ${file.name}`;
    return element('li', {}, name, note(`${file.name}, ${sizeOf(file)}`), remove);
  }
}

function sizeOf({ size }: File): string {
  return size < 2 ** 20 ? `${Math.ceil(size / 2 ** 10)} KB` : `${(size / 2 ** 20).toFixed(1)} MB`;
}
