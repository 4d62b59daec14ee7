/** A promise that the test settles. */
export function gate() {
  let open!: () => void;
  let fail!: (error: unknown) => void;
  const passed = new Promise<void>((resolve, reject) => ([open, fail] = [resolve, reject]));
  return { passed, open, fail };
}

/** Lets every pending promise callback run. */
export const turn = () => new Promise((resolve) => setImmediate(resolve));

export async function isSettled(promise: Promise<unknown>) {
  let settled = false;
  const note = () => (settled = true);
  promise.then(note, note);
  await turn();
  return settled;
}
