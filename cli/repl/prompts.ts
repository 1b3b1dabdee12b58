export function inputPrompt(count: number): string {
  return `In [${count}]: `;
}

export function continuationPrompt(count: number): string {
  return "...: ".padStart(inputPrompt(count).length);
}

/** A value that does not fit beside its label goes below it, so that its columns stay aligned. */
export function outputPrompt(count: number, fitsBeside: boolean): string {
  return `Out[${count}]:${fitsBeside ? " " : "\n"}`;
}
