import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { routine } from '../../src/wasm/function-builder.js';
import { MAX_PAGES, ModuleBuilder } from '../../src/wasm/module-builder.js';
import { i32, i64 } from '../../src/wasm/operands.js';

function instantiate(main, imports = [], env = {}) {
  const module = new ModuleBuilder(imports, false);
  module.include(main);
  const memory = new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES });
  return new WebAssembly.Instance(new WebAssembly.Module(module.encode()), { env: { memory, ...env } }).exports[
    main.name
  ];
}

describe('the module builder', () => {
  it('encodes every 64-bit constant', () => {
    const property = fc.property(fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }), (value) => {
      expect(instantiate(routine('constant', [], ['i64'], (fn) => fn.return(i64(value))))()).toBe(value);
    });
    fc.assert(property, { seed: 1 });
  });

  it('runs loops, with jumps to the next turn', () => {
    const sumOfOdd = routine('sumOfOdd', ['i32'], ['i32'], (fn, [end]) => {
      const sum = fn.variable(i32(0));
      fn.for(i32(0), end, 1, (n, next) => {
        fn.jumpIf(n.and(1).isZero(), next);
        sum.set(sum.add(n));
      });
      fn.return(sum);
    });
    expect([0, 1, 2, 10].map((end) => instantiate(sumOfOdd)(end))).toEqual([0, 0, 1, 25]);
  });

  it('runs hoisted code once, and passes several results in order', () => {
    const tick = routine('tick', [], ['i32', 'i32']);
    const main = routine('main', [], ['i32'], (fn) => {
      const sum = fn.variable(i32(0));
      fn.for(i32(0), i32(3), 1, () => {
        const [a, b] = fn.hoist(() => fn.call(tick));
        sum.set(sum.add(a.sub(b)));
      });
      fn.return(sum);
    });
    let ticks = 0;
    expect(instantiate(main, [tick], { tick: () => [10 * ++ticks, 1] })()).toBe(27);
  });

  it('hints at exactly the rare branches', () => {
    const main = routine('main', ['i32'], ['i32'], (fn, [n]) => {
      fn.if(n.eq(1), () => fn.return(i32(10)));
      fn.rarely(n.eq(2), () => fn.return(i32(20)));
      fn.block((skipped) => {
        fn.jumpRarely(n.eq(3), skipped);
        fn.return(i32(0));
      });
      fn.return(i32(30));
    });
    expect([0, 1, 2, 3].map((n) => instantiate(main)(n))).toEqual([0, 10, 20, 30]);

    const builder = new ModuleBuilder([], false);
    builder.include(main);
    const wasm = builder.encode();
    const [section] = WebAssembly.Module.customSections(new WebAssembly.Module(wasm), 'metadata.code.branch_hint');
    // Offsets count from the locals, of which there are none. Each test is `local.get, i32.const, i32.eq`.
    const [first, second] = [17, 30];
    expect([...new Uint8Array(section)]).toEqual([1, 0, 2, first, 1, 0, second, 1, 0]);
    const body = wasm.subarray(Buffer.from(wasm).indexOf(Uint8Array.of(0, 0x20, 0, 0x41, 1, 0x46)));
    expect([...body.subarray(first - 2, first + 1), ...body.subarray(second - 2, second + 1)]).toEqual([
      2, 0x46, 0x04, 3, 0x46, 0x0d,
    ]);
  });

  it('refuses a jump to a block that has ended', () => {
    const bad = routine('bad', [], [], (fn) => fn.jump(fn.block((end) => end)));
    expect(() => instantiate(bad)).toThrow('does not enclose');
  });
});
