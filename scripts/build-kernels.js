import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const WASM = 'dist/kernels.wasm';

/**
 * Compiles the SIMD kernels into a module of source, so that the core needs no file to load them. The compiler is run
 * as a program, because importing it would change the type checker's idea of the standard library.
 */
export function buildKernels() {
  const compiler = fileURLToPath(import.meta.resolve('assemblyscript/bin/asc.js'));
  const options = ['-O3', '--runtime', 'stub', '--enable', 'simd', '--noAssert'];
  execFileSync(process.execPath, [compiler, 'core/kernels/assembly/index.ts', '-o', WASM, ...options], {
    stdio: ['ignore', 2, 2],
  });
  const base64 = readFileSync(WASM, 'base64');
  writeFileSync(
    'core/kernels/compiled.ts',
    `// Built from assembly/ by scripts/build.js.\nexport const KERNELS_BASE64: string =\n  '${base64}';\n`,
  );
  rmSync(WASM);
}
