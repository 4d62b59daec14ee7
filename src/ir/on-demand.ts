import { type Steps, wait } from './steps.js';

/** Code that few plans need, and that a browser therefore fetches only for those. */
export class OnDemand<Part> {
  #part: Part | undefined;

  constructor(private readonly load: () => Promise<Part>) {}

  /** For a caller that cannot wait, and has imported the part itself. */
  provide(part: Part): void {
    this.#part = part;
  }

  /** It waits only the first time. */
  *get(): Steps<Part> {
    return (this.#part ??= yield* wait(this.load()));
  }
}
