// The engine in headless Chromium, under a content security policy without `unsafe-eval`. It needs a build.
import './features.js';
import './corpus.js';
