import assert from 'node:assert/strict';
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buffer, text } from 'node:stream/consumers';

export const MANIFEST: { version: string; bin: { millrace: string } } = JSON.parse(
  readFileSync(new URL(import.meta.resolve('millrace/package.json')), 'utf8'),
);

export interface Outcome {
  readonly status: number;
  readonly bytes: Buffer;
  readonly stdout: string;
  readonly stderr: string;
}

/** Words, or text with spaces between them. */
type Arguments = string | readonly string[];

/** The command, in a new working folder. */
export class Shell {
  readonly folder = resolve(mkdtempSync('shell-'));

  /** Plans are given as parsed JSON. */
  constructor(files: Record<string, string | object>) {
    for (const [name, content] of Object.entries(files)) {
      const isRaw = typeof content === 'string' || content instanceof Uint8Array;
      writeFileSync(this.path(name), isRaw ? content : JSON.stringify(content));
    }
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  read(name: string): Buffer {
    return readFileSync(this.path(name));
  }

  start(args: Arguments, env: Record<string, string> = {}): ChildProcessWithoutNullStreams {
    const words = typeof args === 'string' ? args.split(' ').filter(Boolean) : args;
    const program = resolve('node_modules/millrace', MANIFEST.bin.millrace);
    const child = spawn(program, words, { cwd: this.folder, env: { ...process.env, ...env }, timeout: 120_000 });
    // The command may end before it has read its input.
    child.stdin.on('error', () => {});
    return child;
  }

  run(args: Arguments, input: string | Uint8Array = '', env?: Record<string, string>): Promise<Outcome> {
    const child = this.start(args, env);
    child.stdin.end(input);
    return outcomeOf(child);
  }

  /** The standard output of a command that must succeed. */
  async output(args: Arguments, input?: string | Uint8Array): Promise<string> {
    const { status, stdout, stderr } = await this.run(args, input);
    assert.equal(status, 0, stderr);
    return stdout;
  }

  /** Gives the standard error of a command that must end with this status. */
  async fails(expected: number, args: Arguments, input?: string | Uint8Array): Promise<string> {
    const { status, stderr } = await this.run(args, input);
    assert.deepEqual([args, status, stderr !== ''], [args, expected, true], stderr);
    return stderr;
  }
}

export async function outcomeOf(child: ChildProcessWithoutNullStreams): Promise<Outcome> {
  const [bytes, stderr, [status]] = await Promise.all([buffer(child.stdout), text(child.stderr), once(child, 'close')]);
  return { status, bytes, stdout: String(bytes), stderr };
}
