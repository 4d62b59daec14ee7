import { createEngine, declare } from 'millrace';
import { deliveries, show } from '../mill-tables.js';

const engine = await createEngine();
const source = declare('source', { table: deliveries });
// The plan pauses while more than 64 KiB is unread.
const plan = engine.plan(declare('sink', { pauseAbove: 65_536, resumeBelow: 16_384 }, source));
for await (const batch of plan) show(batch);
await engine.close();

// Prints:
// Alder rye 12
// Heron wheat 40
// Alder wheat 25
// Weir oats 7
