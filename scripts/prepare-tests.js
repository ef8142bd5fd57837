import './prepare-checkout.js';

(await import('./chromium.js')).ensureChromium();
