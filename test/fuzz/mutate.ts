export type Random = ReturnType<typeof randomOf>;

/** Each input has a generator of its own, so that it can be made again from its seed and number alone. */
export function randomOf(seed: number, index: number) {
  const mix = (x: number) => {
    x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    return (x ^ (x >>> 16)) >>> 0;
  };
  let state = mix(mix(seed) ^ index);
  const below = (limit: number) => mix((state = (state + 0x9e3779b9) | 0)) % Math.max(1, limit);
  return { below, pick: <T>(choices: readonly T[]) => choices[below(choices.length)] };
}

const EDGE_BYTES = [0, 1, 2, 0x0f, 0x20, 0x21, 0x40, 0x7f, 0x80, 0xf0, 0xfe, 0xff];
/** Extreme integers, little-endian and as varints. */
const EDGE_RUNS = 'ffffff7f 00000080 ffffffff 00000000 ffffffffffffff7f feffffff07 ffffffff0f ffffffffffffffffff01'
  .split(' ')
  .map((hex) => Buffer.from(hex, 'hex'));
const TOKENS = [...'",;\t\n\r\0\\-.:[]{}\ufeff', '\r\n', '""', 'e999', '9'.repeat(40), 'null', '__proto__'].map(
  (text) => Buffer.from(text),
);

/** A few edits. Most keep the length, as a shift in a binary file spoils all that follows. */
export function mutateBytes(seed: Uint8Array, { below, pick }: Random, isText = false) {
  let bytes = Buffer.from(seed);
  for (let edits = pick([1, 1, 1, 2, 2, 4]); edits > 0; edits--) {
    const at = below(bytes.length);
    const splice = (removed: number, added: Uint8Array = new Uint8Array()) =>
      (bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]));
    const borrowed = () => seed.subarray(below(seed.length)).subarray(0, 1 + below(24));
    const inPlace = [
      () => (bytes[at] ^= 1 << below(8)),
      () => (bytes[at] += pick([-2, -1, 1, 2])),
      () => (bytes[at] = below(256)),
      () => (bytes[at] = pick(EDGE_BYTES)),
      () => pick(EDGE_RUNS).copy(bytes, pick([at, at & ~3])),
      () => Buffer.from(borrowed()).copy(bytes, at),
    ];
    const shifting = [
      () => splice(1 + below(8)),
      () => splice(pick([1, bytes.length])),
      () => splice(0, borrowed()),
      () => splice(below(2), pick(isText ? TOKENS : EDGE_RUNS)),
      () => splice(1, pick(isText ? TOKENS : EDGE_RUNS)),
    ];
    pick(below(10) < (isText ? 7 : 1) ? shifting : inPlace)();
  }
  return new Uint8Array(bytes);
}

type Tree = Record<string, unknown>;
type Slot = { holder: Tree; key: string; role: string };

const NUMBERS = [-(2 ** 31), -2, -1, 0, 0, 1, 1, 2, 3, 4, 7, 9, 12, 13, 38, 39, 255, 65536, 2 ** 31 - 1];
const LONGS = ['0', '-1', '2', '4294967296', '9007199254740993', '9223372036854775807', '-9223372036854775808'];
const TEXTS = ['', '__proto__', 'constructor', 'toString', '%', '(', '\\', '\0', 'é𝄞', '2020-02-30', '1e400'];
const ROLES: Record<string, string> = { input: 'rel', left: 'rel', right: 'rel', inputs: 'rel' };
for (const key of ['condition', 'expression', 'expressions', 'expr', 'then', 'else']) ROLES[key] = 'value';

function slotsOf(node: unknown, role = ''): Slot[] {
  if (typeof node !== 'object' || node === null) return [];
  return Object.entries(node).flatMap(([key, child]) => {
    const own = Array.isArray(node) ? role : (ROLES[key] ?? key);
    const slot = { holder: node as Tree, key, role: Array.isArray(child) ? `${own}[]` : own };
    return [slot, ...slotsOf(child, own)];
  });
}

/** Edits plans as trees. A graft is what some seed holds in a like place, so that the plan mostly still decodes. */
export function treeMutator(seeds: readonly object[]) {
  const grafts = new Map<string, Set<string>>();
  for (const { holder, key, role } of seeds.flatMap((seed) => slotsOf(seed))) {
    grafts.set(role, (grafts.get(role) ?? new Set<string>()).add(JSON.stringify(holder[key])));
  }
  return (seed: object, { below, pick }: Random) => {
    const tree = JSON.parse(JSON.stringify(seed)) as Tree;
    for (let edits = pick([1, 1, 2, 3]); edits > 0; edits--) {
      const slots = slotsOf(tree);
      if (slots.length === 0) break;
      const { holder, key, role } = pick(slots);
      const old = holder[key];
      const choice = below(10);
      if (choice === 0) {
        if (Array.isArray(holder)) holder.splice(Number(key), 1);
        else delete holder[key];
      } else if (choice === 1 && Array.isArray(holder)) holder.push(structuredClone(old));
      else if (choice < 8 && typeof old === 'number') holder[key] = pick(NUMBERS);
      else if (choice < 6 && typeof old === 'string') holder[key] = pick(/^-?\d+$/.test(old) ? LONGS : TEXTS);
      else if (typeof old === 'boolean') holder[key] = !old;
      else holder[key] = JSON.parse(pick([...(grafts.get(role) ?? ['null'])]));
    }
    return tree;
  };
}
