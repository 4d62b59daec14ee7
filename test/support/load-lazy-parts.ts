// Test files share their modules, so what loads on demand is loaded for all, whichever runs first. Tests of the loading
// itself start a process of their own.
import { loadProfiles } from '../../src/compiler/substrait/profiles/choose-profile.js';
import { loadLibrary } from '../../src/kernels/load-functions.js';

await Promise.all([loadLibrary(), loadProfiles()]);
