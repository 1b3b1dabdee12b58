import { Box, Text } from "ink";
import type { ReactElement } from "react";
import stringWidth from "string-width";
import { type Control, type ControlValue, positionCount, positionOf } from "../../../kernel/api/controls.ts";
import { oneLine } from "../listings.ts";

const WIDEST_NAME = 20;
const TRACK_WIDTH = 24;

interface Properties {
  controls: Control[];
  values: ControlValue[];
  focus: number;
  /** The most controls on show. */
  height: number;
}

/** A row for each control of `interact`, and under them the keys. */
export function Controls({ controls, values, focus, height }: Properties): ReactElement {
  const nameWidth = Math.min(WIDEST_NAME, Math.max(...controls.map(({ name }) => stringWidth(oneLine(name)))));
  const first = Math.max(0, focus - height + 1);
  return (
    <Box flexDirection="column">
      {controls.slice(first, first + height).map((control, row) => (
        <Box key={control.name} columnGap={2}>
          <Box width={nameWidth + 2} flexShrink={0}>
            <Text wrap="truncate" bold={first + row === focus}>
              {`${first + row === focus ? "›" : " "} ${oneLine(control.name)}`}
            </Text>
          </Box>
          <Setting control={control} value={values[first + row]} />
        </Box>
      ))}
      <Text wrap="truncate" dimColor>
        {`  ←→ change  PgUp PgDn leap  ${controls.length > 1 ? "↑↓ choose  " : ""}Enter keeps it`}
      </Text>
    </Box>
  );
}

function Setting({ control, value }: { control: Control; value: ControlValue }): ReactElement {
  if (control.kind === "checkbox") return <Text color="cyan">{value ? "[x]" : "[ ]"}</Text>;
  const [position, count] = [positionOf(control, value), positionCount(control)];
  if (control.kind === "menu") {
    return (
      <Text wrap="truncate">
        <Text color="cyan">{`‹ ${oneLine(String(value))} ›`}</Text>
        <Text dimColor>{`  ${position + 1}/${count}`}</Text>
      </Text>
    );
  }
  const filled = Math.round((TRACK_WIDTH * position) / (count - 1));
  return (
    <Text wrap="truncate-start">
      <Text color="cyan">{`${"━".repeat(filled)}●`}</Text>
      <Text dimColor>{"─".repeat(TRACK_WIDTH - filled)}</Text>
      {`  ${value}`}
    </Text>
  );
}
