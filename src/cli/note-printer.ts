import { escapeControls } from '../ir/escape-controls.js';
import type { Note } from '../ir/note.js';
import { flagHint } from './flag-hints.js';
import type { ProgressBar, Screen } from './progress-bar.js';

/** Prints each note once, on a line of its own. */
export class NotePrinter {
  /** The bar that shares the screen, if there is one. */
  bar: ProgressBar | undefined;
  readonly #printed = new Set<string>();

  constructor(private readonly screen: Screen) {}

  readonly print = ({ message, place }: Note): void => {
    const line = `note: ${escapeControls(place ? `${place}: ${message}` : message)}${flagHint(message)}\n`;
    if (this.#printed.has(line)) return;
    this.#printed.add(line);
    this.bar?.erase();
    this.screen.write(line);
  };
}
