// Loads the numerical kernels, whose AssemblyScript sources are in kernels/. A kernel is a set of functions that take
// addresses in a memory of fixed size. The caller lays out that memory, and reads and writes it through typed arrays.

const PAGE_BYTES = 65536;

/** A memory starts as zeros. */
export interface KernelMemory {
  readonly buffer: ArrayBuffer;
}

interface Imports {
  readonly env: { readonly memory: KernelMemory };
}

/** A kernel as kernels/build.js compiles it. */
export interface Kernel {
  /** The WebAssembly module, in base 64. */
  readonly wasm: string;
  /** The same source without SIMD, translated to JavaScript. It must give the same results. */
  readonly fallback: (imports: Imports) => unknown;
}

export interface KernelInstance<Functions> {
  readonly functions: Functions;
  /** The kernel's memory, which starts as zeros. */
  readonly buffer: ArrayBuffer;
}

/** The types of Node do not include WebAssembly. This is the part that is used. */
declare const WebAssembly: {
  validate(bytes: Uint8Array): boolean;
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number; maximum: number }) => KernelMemory;
  Instance: new (module: object, imports: Imports) => { exports: unknown };
};

/** The module `(func (result v128) (i8x16.splat (i32.const 0)))`, which is valid only where SIMD is supported. */
const SIMD_PROBE = Buffer.from('0061736d010000000105016000017b030201000a080106004100fd0f0b', 'hex');

const modules = new Map<Kernel, object>();
/** The kernels need SIMD. A failed reservation costs several garbage collections, so it is not tried again. */
let canReserve = typeof WebAssembly === 'object' && WebAssembly.validate(SIMD_PROBE);

/** Reserves a memory of at least this many bytes. It is a plain buffer where WebAssembly cannot run the kernels. */
export function reserveMemory(bytes: number): KernelMemory {
  const pages = pagesFor(bytes);
  try {
    if (canReserve) return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch {
    // Each memory reserves 10 GB of address space, which "ulimit -v" forbids.
    canReserve = false;
  }
  return plainMemory(bytes);
}

/** A memory on which kernels run as JavaScript, which is several times slower. */
export function plainMemory(bytes: number): KernelMemory {
  return { buffer: new ArrayBuffer(pagesFor(bytes) * PAGE_BYTES) };
}

/**
 * Makes an instance of the kernel, with global variables of its own. Instances may share a memory.
 *
 * @param imported the functions that the kernel declares in a file `env.ts`
 */
export function instantiateIn<Functions>(kernel: Kernel, memory: KernelMemory, imported = {}): Functions {
  const imports = { env: { ...imported, memory } };
  if (!(typeof WebAssembly !== 'undefined' && memory instanceof WebAssembly.Memory))
    return kernel.fallback(imports) as Functions;
  const module = modules.get(kernel) ?? new WebAssembly.Module(Buffer.from(kernel.wasm, 'base64'));
  modules.set(kernel, module);
  return new WebAssembly.Instance(module, imports).exports as Functions;
}

/** Gives the kernel a memory of its own, of at least this many bytes. */
export function instantiate<Functions>(kernel: Kernel, bytes: number): KernelInstance<Functions> {
  const memory = reserveMemory(bytes);
  return { functions: instantiateIn(kernel, memory), buffer: memory.buffer };
}

export function instantiateFallback<Functions>(kernel: Kernel, bytes: number): KernelInstance<Functions> {
  const memory = plainMemory(bytes);
  return { functions: instantiateIn(kernel, memory), buffer: memory.buffer };
}

function pagesFor(bytes: number): number {
  return Math.max(1, Math.ceil(bytes / PAGE_BYTES));
}
