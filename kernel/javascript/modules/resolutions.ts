/**
 * Follows the engine through a graph of imports. When one fails, the engine frees the modules above it, and keeps those
 * in a cycle with them, which then point at freed memory. So none of that graph may be named again.
 */
export class Resolutions {
  /** Each module's last import. When the engine asks for it, all before it have loaded. No script can guess it. */
  readonly end: string = `<end ${Math.random()}>`;
  readonly broken: Set<string> = new Set();
  /** The modules whose imports are being loaded, outermost first, with their places in `loaded`. */
  private readonly open: { name: string; since: number }[] = [];
  private readonly loaded: string[] = [];

  get depth(): number {
    return this.open.length;
  }

  begin(name: string): void {
    this.open.push({ name, since: this.loaded.push(name) - 1 });
  }

  /** The engine tells of no failure, but a question from another module than the open one shows that there was one. */
  noteQuestion(specifier: string, importer: string): void {
    if (importer !== this.open.at(-1)?.name) this.abandonFrom(0);
    else if (specifier === this.end) this.open.pop();
    if (this.open.length === 0) this.loaded.length = 0;
  }

  abandonFrom(depth: number): void {
    const [outermost] = this.open.splice(depth);
    for (const name of outermost ? this.loaded.splice(outermost.since) : []) this.broken.add(name);
  }
}
