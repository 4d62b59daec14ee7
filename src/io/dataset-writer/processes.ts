/** What tells a write that another process still runs from one that was killed. */
export interface Processes {
  /** A name for this process, of letters, digits and hyphens. */
  current(): Promise<string>;
  /** Undefined where that cannot be told, as for a process on another machine. */
  isRunning(name: string): Promise<boolean | undefined>;
}

/** A browser knows of none. */
export let processes: Processes = { current: async () => 'page', isRunning: async () => undefined };

export function observeProcesses(platform: Processes): void {
  processes = platform;
}
