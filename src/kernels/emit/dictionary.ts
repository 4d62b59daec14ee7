import type { StaticData } from './static-data.js';

const encoder = new TextEncoder();

/** Distinct strings in ascending order, so that their codes compare as they do. */
export class Dictionary {
  private address: number | undefined;

  constructor(
    readonly strings: readonly string[],
    private readonly data: StaticData,
  ) {}

  /** The address of a pointer and a length for each code. Only a query that needs the text pays for it. */
  get table(): number {
    this.address ??= this.data.add(
      Uint32Array.from(
        this.strings.flatMap((text) => {
          const bytes = encoder.encode(text);
          return [this.data.add(bytes), bytes.length];
        }),
      ),
    );
    return this.address;
  }
}
