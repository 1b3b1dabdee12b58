/** A cell or a file, as the user wrote it. */
export interface Source {
  /** As traces show it. */
  title: string;
  text: string;
  /** Real and absolute. */
  path?: string;
  /** It is run as a program, and not as a cell. */
  isScript?: boolean;
  /** What is compiled in place of `text`, with `shift` more characters before the code. */
  wrapped?: { text: string; shift: number };
}

/** An engine counts only line feeds. A string or template means the same with either line end. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
