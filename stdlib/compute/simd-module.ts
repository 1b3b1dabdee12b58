import { type ModuleExports, Workspace } from "./workspace.ts";

/** Wasm memory cannot shrink, so a workspace that grew past this is dropped after its job. */
const MOST_BYTES_KEPT = 16 * 2 ** 20;

/** A folder of `assembly/`, compiled on first use. The build puts one in `generated/` for each, with its types. */
export class SimdModule<Kernels extends ModuleExports> {
  private compiled: WebAssembly.Module | undefined;
  /** Jobs may nest, so there may be more than one. */
  private readonly idle: Workspace<Kernels>[] = [];

  constructor(private readonly base64: string) {}

  /** Runs `job` with room for `bytes` of arrays. Nothing in the workspace may outlive the job. */
  run<T>(bytes: number, job: (workspace: Workspace<Kernels>) => T): T {
    const workspace = this.idle.pop() ?? this.instantiate();
    try {
      workspace.reset(bytes);
      return job(workspace);
    } finally {
      if (workspace.capacity <= MOST_BYTES_KEPT) this.idle.push(workspace);
    }
  }

  /** A workspace for the caller to keep. */
  instantiate(): Workspace<Kernels> {
    this.compiled ??= new WebAssembly.Module(Buffer.from(this.base64, "base64"));
    return new Workspace(new WebAssembly.Instance(this.compiled).exports as unknown as Kernels);
  }
}
