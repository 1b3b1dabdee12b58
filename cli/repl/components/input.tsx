import { Box, Text } from "ink";
import type { ReactElement } from "react";
import type { Span } from "../editor/layout.ts";
import { painted } from "./theme.ts";

export interface InputRow {
  /** Where in the text the row starts. */
  start: number;
  gutter: string;
  spans: Span[];
}

export function Input({ rows }: { rows: InputRow[] }): ReactElement {
  return (
    <Box flexDirection="column">
      {rows.map(({ start, gutter, spans }) => (
        <Box key={start} height={1}>
          <Text wrap="truncate">{gutter + painted(spans)}</Text>
        </Box>
      ))}
    </Box>
  );
}
