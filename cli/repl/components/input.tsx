import { Box, Text } from "ink";
import type { ReactElement } from "react";

/** Rows of input, which are distinct and already coloured. */
export function Input({ rows }: { rows: string[] }): ReactElement {
  return (
    <Box flexDirection="column">
      {rows.map((row) => (
        <Box key={row} height={1}>
          <Text wrap="truncate">{row}</Text>
        </Box>
      ))}
    </Box>
  );
}
