import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

/** Compiles the SIMD kernels into a module of source, so that the core needs no file to load them. */
export async function buildKernels() {
  const options = [
    'core/kernels/assembly/index.ts',
    '-o',
    'kernels.wasm',
    '-O3',
    '--runtime',
    'stub',
    '--enable',
    'simd',
    '--noAssert',
  ];
  const { error, stderr } = await asc.main(options, {
    writeFile(_name, contents) {
      const base64 = Buffer.from(contents).toString('base64');
      writeFileSync(
        'core/kernels/compiled.ts',
        `// Built from assembly/ by scripts/build.js.\nexport const KERNELS_BASE64: string =\n  '${base64}';\n`,
      );
    },
  });
  if (error) throw new Error(stderr.toString());
}
