// `npm start -- ARGS` is the leadline command, with paths taken from where npm was typed.
await import('./prepare-checkout.js');
process.chdir(process.env.INIT_CWD ?? '.');
await import(new URL('../dist/cli.js', import.meta.url).href);
