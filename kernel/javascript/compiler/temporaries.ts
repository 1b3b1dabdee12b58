/** The hidden variables of one function or top-level statement. An expression gives back those it took when it ends. */
export class Temporaries {
  private inUse: number = 0;
  private count: number = 0;

  take(): string {
    this.count = Math.max(this.count, ++this.inUse);
    return nameAt(this.inUse - 1);
  }

  during<T>(action: () => T): T {
    const mark = this.inUse;
    const result = action();
    this.inUse = mark;
    return result;
  }

  /** Empty when none was taken. */
  declaration(keyword: "var" | "let"): string {
    return this.count === 0 ? "" : `${keyword} ${Array.from({ length: this.count }, (_, i) => nameAt(i)).join(", ")};`;
  }
}

function nameAt(index: number): string {
  return `$$${index}`;
}
