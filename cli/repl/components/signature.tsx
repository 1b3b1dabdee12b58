import { Box, Text } from "ink";
import type { ReactElement } from "react";
import type { SignatureHint } from "../../../kernel/api/interpreter.ts";
import { oneLine } from "../listings.ts";

/** The call that the cursor is in. In a narrow window its start gives way, so that the active parameter shows. */
export function Signature({
  hint,
  indent,
  columns,
}: {
  hint: SignatureHint;
  indent: number;
  columns: number;
}): ReactElement {
  const { signature, active: [start, end] = [0, 0] } = hint;
  const hidden = Math.min(start, Math.max(0, indent + end + 2 - columns));
  return (
    <Box paddingLeft={indent}>
      <Text wrap="truncate">
        <Text dimColor>{(hidden > 0 ? "…" : "") + oneLine(signature.slice(hidden, start))}</Text>
        <Text bold>{oneLine(signature.slice(start, end))}</Text>
        <Text dimColor>{oneLine(signature.slice(end))}</Text>
      </Text>
    </Box>
  );
}
