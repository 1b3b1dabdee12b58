import { Box, Text } from "ink";
import type { ReactElement } from "react";
import stringWidth from "string-width";
import type { Completion } from "../../../kernel/api/interpreter.ts";
import type { Menu } from "../editor/menu.ts";
import { oneLine } from "../listings.ts";

const WIDEST_NAME = 32;

/** A page of items, and under them the documentation of the selected one. */
export function CompletionMenu({ menu, height }: { menu: Menu; height: number }): ReactElement {
  const { items, selected } = menu;
  const current = selected ?? 0;
  const pageSize = Math.max(1, height - 1);
  const first = current - (current % pageSize);
  const page = items.slice(first, first + pageSize);
  const nameWidth = Math.min(WIDEST_NAME, Math.max(...page.map(({ text }) => stringWidth(oneLine(text)))));
  return (
    <Box flexDirection="column">
      {page.map((item, index) => (
        <Item key={item.text} item={item} nameWidth={nameWidth} isSelected={first + index === selected} />
      ))}
      <Text wrap="truncate">
        <Text dimColor>{`  ${current + 1}/${items.length}  `}</Text>
        <Text italic>{oneLine(items[current].summary ?? "")}</Text>
      </Text>
    </Box>
  );
}

function Item({
  item,
  nameWidth,
  isSelected,
}: {
  item: Completion;
  nameWidth: number;
  isSelected: boolean;
}): ReactElement {
  return (
    <Box columnGap={2}>
      <Box width={nameWidth + 2} flexShrink={0}>
        <Text wrap="truncate" bold={isSelected} inverse={isSelected}>
          {`${isSelected ? "›" : " "} ${oneLine(item.text)}`}
        </Text>
      </Box>
      <Box width={8} flexShrink={0}>
        <Text color="cyan">{item.kind}</Text>
      </Box>
      <Text wrap="truncate" dimColor={!isSelected}>
        {oneLine(item.signature ?? "")}
      </Text>
    </Box>
  );
}
